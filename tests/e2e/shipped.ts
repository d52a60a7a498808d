/** A snapshot of config.json's `commandFolders`. After an edit: `deno task snapshots -u`, and read the diff. */
import { compile } from "../../lib/compile/load.ts";
import { formatProblems } from "../../lib/config/problems.ts";
import { Folders } from "../../lib/host/folders.ts";
import { reference } from "../../lib/host/reference.ts";
import { foldersOf, readFiles } from "../../lib/host/sources.ts";
import { assert } from "../assert.ts";
import { ROOT } from "../loopback/process.ts";
import { matchSnapshots } from "../snapshots.ts";

/** The problems, the answers and the whole help, with the files in it. */
function describeFolders(config) {
  const reading = readFiles([ROOT + config]);
  const files = new Folders().read(foldersOf(reading), reading.report);
  if (!reading.config?.commandFolders.length) return "(none)";
  const { catalog, problems } = compile(reading, { files });
  assert(catalog, formatProblems(problems).join("\n"));
  const answers = catalog.commands.filter(({ path, target }) =>
    path[0] === "commandFolders" && !target
  )
    .map(({ trigger, response }) => {
      const { options, embed } = Object(response);
      return [`${trigger}: ${JSON.stringify(embed ?? {})}`, ...options.map(({ option }) => option)]
        .join("\n");
    });
  return [...formatProblems(problems), ...answers, reference(catalog)].join("\n\n").replaceAll(
    ROOT,
    "",
  );
}

Deno.test("the Markdown commands give the help and the answers of their snapshots", (t) =>
  matchSnapshots(t, {
    "the default config's Markdown commands": describeFolders("config.json"),
    "the community config's Markdown commands": describeFolders("docs/community.json"),
  }, "deno task snapshots -u"));
