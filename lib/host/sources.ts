/**
 * Reads the config files from disk, finds the folders and the bans.json that belong to them, and
 * points out files that look like a config but are not loaded.
 */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { readSources } from "../compile/load.ts";
import type { CodeCommand } from "../compile/program.ts";
import type { Problem } from "../config/problems.ts";
import type { Reading, Source } from "../config/read.ts";
import { nodeAt } from "../config/tree.ts";
import { locate, readText } from "./files.ts";
import { Fatal, log } from "./log.ts";

export const BUILT_IN = "the built-in config";

export function readFiles(files: string[], code?: CodeCommand[]): Reading {
  const sources: Source[] = [];
  const problems: Problem[] = [];
  for (const file of files) {
    try {
      const read = readText(file);
      if (!read) throw new Error(`it is not in ${Deno.cwd()}`);
      sources.push(read);
    } catch (error) {
      const text = `Can't read ${file}: ${
        (error as Error).message
      }. Fix that, or name another file.`;
      problems.push({ level: "error", path: [], text });
    }
  }
  return problems.length ? { problems, files, report: () => {} } : readSources(sources, code);
}

export async function readBuiltIn(code?: CodeCommand[]): Promise<Reading> {
  // Imported dynamically, because a static import as text would clash with a user's program that
  // imports the same file as JSON.
  const { default: builtIn } = await import("../../config.json", { with: { type: "text" } });
  // Deno decodes imported text as UTF-8 whatever its real encoding. NUL or U+FFFD in the result
  // means that the file was saved in another encoding, such as UTF-16.
  if (!/[\0\ufffd]/.test(builtIn)) {
    return readSources([{ file: "(built-in)", text: builtIn }], code);
  }
  throw new Fatal(
    `Can't read ${BUILT_IN}. Save the clone's config.json as UTF-8, and build again.`,
  );
}

/** The paths in `commandFolders`. A relative path starts at the config file that lists it. */
export function foldersOf({ config, tree }: Reading): string[] {
  return (config?.commandFolders ?? []).map((folder, i) =>
    isAbsolute(folder) ? folder : join(dirname(nodeAt(tree!, ["commandFolders", i]).file), folder)
  );
}

/**
 * The config files that every task reads if no `--config` names others. Either may be missing. The
 * first is the original CadenceBot's, and the second overrides it.
 */
export function defaultConfigs(): string[] {
  const names = ["default-config.json", "config.json"];
  return names.some(existsSync)
    ? names
    : names.map((name) => join(dirname(locate(names[1])), name));
}

/**
 * Returns a notice for each file in the current folder that the user may expect to be the config
 * but that is not loaded, such as config.yaml.
 */
export function passedOver(): Problem[] {
  if (existsSync("config.json")) return [];
  return ["config.yaml", "config.yml", "config.toml", "config.json.txt", "config.jsonc"]
    .filter(existsSync).map((name) => ({
      level: "notice",
      path: [],
      text: `${name} is not loaded. The config is JSON, in a file named config.json.`,
    }));
}

export function bansFileBeside(config: string): Source | undefined {
  const file = join(dirname(config), "bans.json");
  try {
    return readText(file);
  } catch (error) {
    log(`Can't read ${file}: ${(error as Error).message}. Fix or remove it.`);
  }
}
