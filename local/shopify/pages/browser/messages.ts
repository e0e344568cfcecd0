export interface MenuItem {
  label: string;
  /** A path and query of the app's. */
  address: string;
}

export type SaveBarAction = "save" | "discard";

/** Whether each button can be pressed. */
export type SaveBarState = Record<SaveBarAction, boolean>;

export type ToAdmin =
  | { kind: "id-token" }
  | { kind: "menu"; items: MenuItem[] }
  | { kind: "history"; method: "pushState" | "replaceState"; address: string }
  | { kind: "load"; address: string }
  | { kind: "leave"; url: string }
  | { kind: "save-bar"; state: SaveBarState | undefined }
  | { kind: "refuse-to-leave" };

export type ToApp = { kind: "navigate"; address: string } | { kind: "press"; action: SaveBarAction };

export function tellAdmin(message: ToAdmin, ports: MessagePort[] = []): void {
  if (parent !== window) parent.postMessage(message, "*", ports);
}

export function onAdmin(listener: (message: ToApp) => void): void {
  addEventListener("message", ({ source, data }) => source === parent && listener(data));
}
