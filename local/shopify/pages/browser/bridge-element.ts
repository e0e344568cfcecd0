/** An element that the frame hides, because the admin shows what it holds. */
export abstract class BridgeElement extends HTMLElement {
  readonly #observer = new MutationObserver(() => this.changed());

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = "<style>:host { display: none }</style>";
  }

  connectedCallback(): void {
    this.#observer.observe(this, { subtree: true, childList: true, attributes: true, characterData: true });
    this.changed();
  }

  disconnectedCallback(): void {
    this.#observer.disconnect();
    this.changed();
  }

  protected abstract changed(): void;

  /** App Bridge takes children of one kind, with only text in them. */
  protected parts<Tag extends "a" | "button">(tag: Tag): HTMLElementTagNameMap[Tag][] {
    const stray = this.querySelector(`:scope > :not(${tag}), :scope > * > *`);
    if (stray) throw new Error(`App Bridge (simulator): <${this.localName}> cannot hold ${stray.outerHTML}`);
    return [...this.querySelectorAll(tag)];
  }
}
