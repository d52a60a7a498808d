/** Config text in; a catalog and every problem out. */
import { type Catalog, createCatalog } from "../catalog.ts";
import type { Problem, Report } from "./problems.ts";
import { merge, nodeAt, parseTree, type Tree } from "./tree.ts";
import { validate } from "./validate.ts";

export interface Source {
  file: string;
  text: string;
}

export interface Loaded {
  /** Absent if any problem is an error. */
  catalog?: Catalog;
  problems: Problem[];
}

/** Each source overrides the ones before it. */
export function load(sources: Source[]): Loaded {
  const problems: Problem[] = [];
  const trees = sources.map(({ file, text }) => parseTree(file, text, problems));
  if (!trees.every((tree) => tree !== undefined)) return { problems };
  const tree = trees.reduce((earlier: Tree, later) => merge(earlier, later));

  const report: Report = (level, path, text) => {
    const place = level === "notice" ? undefined : nodeAt(tree, path);
    problems.push({ level, place, path, text });
  };
  const config = validate(tree, report);
  const catalog = config && createCatalog(config, report);

  const fileOf = ({ place }: Problem): number => sources.findIndex((s) => s.file === place?.file);
  problems.sort((a, b) => fileOf(a) - fileOf(b) || (a.place?.line ?? 0) - (b.place?.line ?? 0));
  return problems.some(({ level }) => level === "error") ? { problems } : { catalog, problems };
}
