/**
 * A radix tree (a compressed trie) for finding which keys, such as commands' names, a message
 * starts with. Keys are "folded": normalized by `fold`, so that letter case and the like don't
 * matter. A lookup folds the message as it goes, and stops as soon as no key can match.
 */
import { clusterAt, fold, foldPlain } from "./fold.ts";

export interface Trie<T> {
  label: string;
  values?: T[];
  children?: Map<string, Trie<T>>;
}

/** Adds a value under a key that is already folded. Returns all the values under that key. */
export function insert<T>(root: Trie<T>, key: string, value: T): T[] {
  let node = root;
  for (let at = 0; at < key.length;) {
    node.children ??= new Map();
    const child = node.children.get(key[at]) ?? { label: key.slice(at) };
    let shared = 0;
    while (shared < child.label.length && child.label[shared] === key[at + shared]) shared++;
    let next = child;
    if (shared < child.label.length) {
      next = { label: child.label.slice(0, shared), children: new Map() };
      child.label = child.label.slice(shared);
      next.children?.set(child.label[0], child);
    }
    node.children.set(key[at], next);
    node = next;
    at += shared;
  }
  if (node.values) node.values.push(value);
  return node.values ??= [value];
}

/** Takes out a value that was inserted under this key. */
export function remove<T>(root: Trie<T>, key: string, value: T): void {
  let node: Trie<T> | undefined = root;
  for (let at = 0; node && at < key.length; at += node?.label.length ?? 0) {
    node = node.children?.get(key[at]);
  }
  if (node) node.values = node.values?.filter((other) => other !== value);
}

/**
 * Finds every key that `text` has starting at the index `from`, shortest first. Returns each of
 * their values with the index in `text` at which its key ends. `text` need not be folded.
 */
export function walk<T>(root: Trie<T>, text: string, from = 0): [value: T, end: number][] {
  const found: [T, number][] = [];
  let node: Trie<T> | undefined = root;
  let matched = 0;
  for (let at = from;;) {
    if (matched === node.label.length && node.values) {
      for (const value of node.values) found.push([value, at]);
    }
    if (at >= text.length) return found;
    const plain = foldPlain(text, at);
    const cluster = plain ?? clusterAt(text, at);
    const folded = plain ?? fold(cluster);
    at += cluster.length;
    for (let i = 0; i < folded.length; i++) {
      if (matched === node.label.length) {
        node = node.children?.get(folded[i]);
        matched = 0;
      }
      if (node?.label[matched++] !== folded[i] || !node) return found;
    }
  }
}
