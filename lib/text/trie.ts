/** A radix tree of folded text. A lookup reads only as much of a message as still matches. */
import { clusterAt, fold, foldPlain } from "./fold.ts";

export interface Trie<T> {
  label: string;
  values?: T[];
  children?: Map<string, Trie<T>>;
}

/** Stores a value under a folded key, and returns all the values that share that key. */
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

/** Each value whose key `text` has at `from`, with the place where that key ends. */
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
