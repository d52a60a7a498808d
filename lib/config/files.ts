/** Finds and reads the config files. */
import builtIn from "../../config.json" with { type: "text" };
import { decode, type Decoded } from "./decode.ts";
import { load, type Loaded, type Source } from "./load.ts";
import type { Problem } from "./problems.ts";

/** The text of a file, or nothing if there is no such file. */
export function readText(file: string): Decoded | undefined {
  try {
    return decode(Deno.readFileSync(file));
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** With no files named: `config.json` in the working folder, else the built-in config. */
export function loadFiles(files: string[]): Loaded {
  const sources: Source[] = [];
  const problems: Problem[] = [];
  for (const file of files.length ? files : ["config.json"]) {
    try {
      const read = readText(file);
      if (!read && files.length) throw new Error(`it is not in ${Deno.cwd()}`);
      sources.push(read ? { file, ...read } : { file: "(built-in)", text: builtIn });
    } catch (error) {
      const text = `Can't read ${file}: ${(error as Error).message}. Check the file and its name.`;
      problems.push({ level: "error", path: [], text });
    }
  }
  return problems.length ? { problems } : load(sources);
}
