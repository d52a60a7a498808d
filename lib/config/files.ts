/** Finds and reads the config files. */
import builtIn from "../../config.json" with { type: "text" };
import type { CodeCommand } from "../code.ts";
import { decode, type Decoded } from "./decode.ts";
import { LIMITS } from "./limits.ts";
import { load, type Loaded, type Source } from "./load.ts";
import type { Problem } from "./problems.ts";

export const DEFAULT_FILE = "config.json";

/** The text of a file, or nothing if there is no such file. */
export function readText(file: string): Decoded | undefined {
  try {
    const { isFile, size } = Deno.statSync(file);
    if (!isFile) throw new Error("it is not a file");
    if (size > LIMITS.megabytes * 2 ** 20) {
      throw new Error(`it is over the limit of ${LIMITS.megabytes} MB`);
    }
    return decode(Deno.readFileSync(file));
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** With no files named: `config.json` in the working folder, else the built-in config. */
export function loadFiles(files: string[], code?: CodeCommand[]): Loaded {
  const sources: Source[] = [];
  const problems: Problem[] = [];
  for (const file of files.length ? files : [DEFAULT_FILE]) {
    try {
      const read = readText(file);
      if (!read && files.length) throw new Error(`it is not in ${Deno.cwd()}`);
      sources.push(read ? { file, ...read } : { file: "(built-in)", text: builtIn });
    } catch (error) {
      const text = `Can't read ${file}: ${
        (error as Error).message
      }. Mend that, or name another file.`;
      problems.push({ level: "error", path: [], text });
    }
  }
  return problems.length ? { problems } : load(sources, code);
}
