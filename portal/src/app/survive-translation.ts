// A browser that translates a page takes its text nodes out, and puts its own in. React still holds the first ones: it
// throws when it removes one or inserts before one, and its new words go where nobody sees them. So just before React
// touches such a node, the element gets its own text back. The browser then translates it afresh.

interface LostText {
  text: Text;
  /** The nearest earlier sibling that stayed, or null. */
  after: Node | null;
  /** What came to stand in its place, if anything did. */
  standIn: ChildNode | undefined;
}

/** What was done to one element's children in one go. React's own removals are noted too, and never come up again. */
interface Swap {
  parent: Node;
  lost: LostText[];
  standIns: ChildNode[];
}

const swaps = new WeakMap<Node, Swap>();

export function surviveTranslation(): void {
  new MutationObserver(noteSwaps).observe(document.body, { childList: true, subtree: true });

  const { removeChild, insertBefore } = Node.prototype;
  Node.prototype.removeChild = function <Child extends Node>(child: Child): Child {
    undoSwapOf(child);
    return removeChild.call(this, child) as Child;
  };
  Node.prototype.insertBefore = function <Added extends Node>(added: Added, next: Node | null): Added {
    if (next) undoSwapOf(next);
    return insertBefore.call(this, added, next) as Added;
  };
  const setNodeValue = Object.getOwnPropertyDescriptor(Node.prototype, "nodeValue")?.set;
  Object.defineProperty(Node.prototype, "nodeValue", {
    set(this: Node, value: string | null) {
      undoSwapOf(this);
      setNodeValue?.call(this, value);
    },
  });
}

function isLost(node: Node): node is Text {
  return node instanceof Text && !node.parentNode;
}

function noteSwaps(records: MutationRecord[]): void {
  const byParent = new Map<Node, MutationRecord[]>();
  for (const record of records) {
    const own = byParent.get(record.target) ?? [];
    own.push(record);
    byParent.set(record.target, own);
  }
  for (const [parent, own] of byParent) {
    if (own.some(({ removedNodes }) => [...removedNodes].some(isLost))) noteSwap(parent, childrenBefore(parent, own));
  }
}

function childrenBefore(parent: Node, records: MutationRecord[]): Node[] {
  const children: Node[] = [...parent.childNodes];
  for (const { previousSibling, addedNodes, removedNodes } of records.toReversed()) {
    children.splice(previousSibling ? children.indexOf(previousSibling) + 1 : 0, addedNodes.length, ...removedNodes);
  }
  return children;
}

function noteSwap(parent: Node, before: Node[]): void {
  const swap: Swap = { parent, lost: [], standIns: [...parent.childNodes].filter((node) => !before.includes(node)) };
  let after: Node | null = null;
  for (const node of before) {
    if (node.parentNode === parent) after = node;
    if (!isLost(node)) continue;
    const next = after ? after.nextSibling : parent.firstChild;
    swap.lost.push({ text: node, after, standIn: swap.standIns.find((each) => each === next) });
    swaps.set(node, swap);
  }
}

/** All of the element's text goes back, since a translation may join several nodes' words or move them about. */
function undoSwapOf(node: Node): void {
  const swap = isLost(node) && swaps.get(node);
  if (!swap) return;
  const { parent, lost, standIns } = swap;
  // From the end, so that each of a run of texts goes before the one that followed it.
  const placed = new Map<Node | null, Node>();
  for (const { text, after, standIn } of lost.toReversed()) {
    swaps.delete(text);
    if (text.parentNode) continue;
    const fallback = after?.parentNode === parent ? after.nextSibling : parent.firstChild;
    parent.insertBefore(text, placed.get(after) ?? (standIn?.parentNode === parent ? standIn : fallback));
    placed.set(after, text);
  }
  for (const standIn of standIns) standIn.remove();
}
