/** The snapshots of a bot that lives in memory. */
import { compile, readSources } from "../../lib/compile/load.ts";
import { readCommandFile } from "../../lib/config/markdown/read.ts";
import { formatProblems, hasErrors } from "../../lib/config/problems.ts";
import { Editing } from "../../lib/editing/editing.ts";
import { describeChanges } from "../../lib/snapshots/changes.ts";
import { formatSnapshots, parseSnapshots } from "../../lib/snapshots/format.ts";
import { sectionsOf } from "../../lib/snapshots/sections.ts";
import { atOnce } from "../../lib/text/steps.ts";
import { assert } from "../assert.ts";

/** `files` are Markdown commands, by name. Any error fails the test. */
export function load({ files = {}, ...written }) {
  const { config, catalog, problems } = atOnce(compile(
    readSources([{ file: "config.json", text: JSON.stringify({ prefixes: ["!"], ...written }) }]),
    {
      files: Object.keys(files).sort().map((path) => {
        const folders = path.split("/");
        const read = readCommandFile({ file: `${path}.md`, text: files[path] }, folders.pop()!);
        return { ...read, folders };
      }),
      // The built-in commands are only listed here, so they need no host.
      builtIns: new Editing(Object()).builtIns,
    },
  ));
  assert(config && catalog && !hasErrors(problems), formatProblems(problems).join("\n"));
  return { config, catalog, problems, sections: sectionsOf({ config, catalog }, problems) };
}

/** The report on an edit, by way of the text of a snapshot file. */
export function reportOn(before, after, options = {}) {
  return reportAgainst(formatSnapshots(load(before).sections), after, options);
}

export function reportAgainst(file, bot, options = {}) {
  const saved = parseSnapshots(file);
  return typeof saved === "string"
    ? saved
    : describeChanges(saved, load(bot).sections, options).join("\n");
}
