/** Passes a bot's sections to `assertSnapshot`, as the `snapshots` command does to bot.snap. */
import { compile } from "../lib/compile/load.ts";
import { formatProblems, hasErrors } from "../lib/config/problems.ts";
import { Loader } from "../lib/host/loader.ts";
import { describeChanges } from "../lib/snapshots/changes.ts";
import {
  CONFIG_ANSWERS,
  FORMAT,
  parseSnapshots,
  SETTINGS,
  WARNINGS,
} from "../lib/snapshots/format.ts";
import { sectionsOf } from "../lib/snapshots/sections.ts";
import { atOnce } from "../lib/text/steps.ts";
import { assertSnapshot } from "./assert.ts";

/** The sections that don't depend on the Markdown files. */
const WITHOUT_FILES = [FORMAT, SETTINGS, CONFIG_ANSWERS];

/** A failure for an owner to read, so with no stack. */
function fail(lines: string[]): never {
  const text = lines.join("\n");
  throw Object.assign(new Error(text), { stack: `Error: ${text}` });
}

/**
 * Compares all the sections, and fails once. `folder` is cut from the paths in warnings. `saved` is
 * the text of the test's snapshot file, from which a failure is put into words.
 */
export async function matchSnapshots(t, reading, { folder, saved }) {
  const mayRead = Deno.permissions.querySync({ name: "read" }).state === "granted";
  const isPartial = !mayRead && reading.config?.commandFolders.length > 0;
  const { config, catalog, problems } = isPartial
    ? atOnce(compile(reading))
    : await new Loader().load(reading);
  if (!config || !catalog || hasErrors(problems)) {
    fail([...formatProblems(problems), "Fix the config, and try again."]);
  }
  const sections = sectionsOf({ config, catalog }, problems, { isExact: true });
  sections.set(WARNINGS, sections.get(WARNINGS)!.replaceAll(folder, ""));
  const parsed = parseSnapshots(saved);
  const before = typeof parsed === "string" ? new Map() : parsed;
  if (isPartial) {
    // With a step that is ignored, -u keeps the snapshots that were not compared.
    const name = "deno test may not read commandFolders. To check those and the help, run: " +
      "deno task snapshots";
    await t.step({ name, ignore: true, fn() {} });
    for (const each of [before, sections]) {
      for (const name of each.keys()) if (!WITHOUT_FILES.includes(name)) each.delete(name);
    }
  }

  const failed: string[] = [];
  for (const [name, text] of sections) {
    await Promise.try(() => assertSnapshot(t, text, { name, serializer: String }))
      .catch(() => failed.push(name));
  }
  if (!failed.length) return;
  fail([
    `The bot has changed, in ${failed.join(", ")}.`,
    ...describeChanges(before, sections, { all: true }),
    `If you meant that, run: ${mayRead ? "deno task test -u" : "deno test -u"}`,
  ]);
}
