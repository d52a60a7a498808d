/** The snapshots of a bot, whoever's it is. A mismatch shows the lines that changed, and little else. */
import { stripVTControlCharacters } from "node:util";
import { help } from "../help.ts";
import { compile } from "../lib/compile/load.ts";
import { formatProblems } from "../lib/config/problems.ts";
import { Editing } from "../lib/editing/editing.ts";
import { viewOf } from "../lib/help/view.ts";
import { Folders } from "../lib/host/folders.ts";
import { reference } from "../lib/host/reference.ts";
import { foldersOf } from "../lib/host/sources.ts";
import { assertSnapshot } from "./assert.ts";

const MOST_LINES = 12;
const mayRead = Deno.permissions.querySync({ name: "read" }).state === "granted";

/** A failure for an owner to read, so with no stack. */
function fail(lines: string[]): never {
  const text = lines.join("\n");
  throw Object.assign(new Error(text), { stack: `Error: ${text}` });
}

/** Every page, also where chat would send one at a time. */
function textOnlySection(catalog) {
  const section = catalog.topics.values().find(({ page }) => !page);
  if (!section) return [];
  const caller = { asker: { id: "1", channelId: "1", operator: true }, spelling: { mention: "" } };
  const textsOf = (page?) =>
    help(viewOf(catalog, { ...caller, page }), section.name)
      .map(({ text, embed }) => embed?.description ?? text);
  const replies = textsOf();
  for (let page = 2; replies.length === page - 1; page++) {
    const [next] = textsOf(page);
    if (next !== replies[page - 2]) replies.push(next);
  }
  return replies;
}

function answersOf({ trigger, response }) {
  if (response.type !== "text") return [];
  const { options, embed } = response;
  const lines = options.map(({ option, weight }) => `${trigger.trim()} (${weight}): ${option}`);
  return embed ? [...lines, `${trigger.trim()}: ${JSON.stringify(embed)}`] : lines;
}

/** Of the message of a failed snapshot, each line that differs and the one before it. */
function changedLines(message: string): string[] {
  const lines = message.split("\n");
  const differs = (line = "") => /^[+-] {3}/.test(stripVTControlCharacters(line));
  const shown = lines.filter((line, i) => differs(line) || differs(lines[i + 1]));
  if (!shown.length) return lines.slice(0, 1);
  const more = shown.length - MOST_LINES;
  return more > 0 ? [...shown.slice(0, MOST_LINES), `    …and ${more} more lines.`] : shown;
}

/**
 * Compares all of a bot, and fails once. `folder` is cut from the paths in warnings. `path` is the
 * snapshot file, if that is not the test's own.
 */
export async function matchSnapshots(t, reading, { folder = "", path = "" }) {
  const roots = foldersOf(reading);
  const files = mayRead ? new Folders().read(roots, reading.report) : [];
  // The built-ins are only listed here, so they need no host.
  const loaded = compile(reading, { files, builtIns: new Editing(Object()).builtIns });
  const problems = formatProblems(loaded.problems).map((line) =>
    line.replaceAll(folder, "").replace(/^[^:]*/, (file) => file.replaceAll("\\", "/"))
  );
  const catalog = loaded.catalog ?? fail([...problems, "Mend the config, and try again."]);
  const { inFiles = [], inConfig = [] } = Object.groupBy(
    catalog.commands.filter(({ path, target }) => path[0] !== "commandFolders" || !target),
    ({ path }) => path[0] === "commandFolders" ? "inFiles" : "inConfig",
  );
  let texts: Record<string, string[]> = {
    "the Text-only section": textOnlySection(catalog),
    "the whole help": [reference(catalog)],
    "the config's answers": inConfig.flatMap(answersOf),
    "the Markdown answers": inFiles.flatMap(answersOf),
    "the slash commands": catalog.slash?.registration.map((each) => JSON.stringify(each)) ?? [],
    "the warnings": problems,
  };
  if (roots.length && !mayRead) {
    // With a step that is ignored, -u keeps the snapshots that were not compared.
    const name = "deno test may not read commandFolders. To check those and the help, run: " +
      "deno task snapshots";
    await t.step({ name, ignore: true, fn() {} });
    texts = { "the config's answers": texts["the config's answers"] };
  }

  const report: string[] = [];
  for (const [name, lines] of Object.entries(texts)) {
    const options = { name, serializer: String, ...path && { path } };
    await Promise.try(() => assertSnapshot(t, lines.join("\n") || "(none)", options))
      .catch(({ message }) => report.push(`In ${name}:`, ...changedLines(message)));
  }
  const update = mayRead ? "deno task snapshots -u" : "deno test -u";
  if (report.length) fail(["The bot has changed.", ...report, `If you meant that, run: ${update}`]);
}
