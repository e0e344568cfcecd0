import { BridgeElement } from "./bridge-element.ts";
import { onAdmin, type SaveBarAction, tellAdmin } from "./messages.ts";

let shown: SaveBar | undefined;

class SaveBar extends BridgeElement {
  #showing = false;

  async show(): Promise<void> {
    this.#showing = true;
    this.changed();
  }

  async hide(): Promise<void> {
    this.#showing = false;
    this.changed();
  }

  button(action: SaveBarAction): HTMLButtonElement | undefined {
    return this.parts("button").findLast((part) => part.matches("[variant=primary]") === (action === "save"));
  }

  protected changed(): void {
    // As at Shopify, a bar that is removed before it is hidden stays up, and goes on blocking.
    if (!this.isConnected) return;
    shown = [...document.querySelectorAll<SaveBar>("ui-save-bar")].findLast((bar) => bar.#showing);
    const isReady = (action: SaveBarAction): boolean => !shown?.button(action)?.matches("[disabled], [loading]");
    tellAdmin({ kind: "save-bar", state: shown && { save: isReady("save"), discard: isReady("discard") } });
  }
}

/** The result says whether the bar is up. */
export function followSaveBar(): () => boolean {
  customElements.define("ui-save-bar", SaveBar);
  onAdmin((message) => {
    if (message.kind === "press") shown?.button(message.action)?.click();
  });
  return () => shown !== undefined;
}
