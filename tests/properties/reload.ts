import * as fc from "fast-check";
import { describeReload } from "../../lib/snapshots/reload.ts";
import { atOnce } from "../../lib/text/steps.ts";
import { assert, assertEquals } from "../assert.ts";
import { loadAll } from "../bot.ts";

const name = fc.constantFrom("a", "A", "b", "c", "d", "e", "f");
const sometimes = (...values) => fc.constantFrom(undefined, undefined, undefined, ...values);
const command = fc.record({
  name,
  table: fc.constantFrom("equalTo", "equalTo", "startsWith", "file"),
  text: fc.constantFrom("One", "Two", "# Heading\nOne", "# Heading\nTwo"),
  other: name,
  link: sometimes("alias", "aliases"),
  checks: sometimes({ roles: ["Mods"] }, { roles: ["Helpers"] }),
  hidden: sometimes(true),
  disabled: sometimes(undefined, true),
});

function botOf(commands, settings = {}) {
  const [customCommands, files] = [{ equalTo: {}, startsWith: {} }, {}];
  for (const { name, table, text, other, link, ...own } of commands) {
    const spelled = (name) => table === "file" ? name : `!${name}`;
    const target = commands.find((each) =>
      each.name !== name && each.table === table && !each.link
    );
    if (link === "alias" && target) own.alias = spelled(target.name);
    if (link === "aliases") own.aliases = [spelled(other)];
    const key = table === "equalTo" ? "response" : "format";
    const answer = own.alias ? "" : text;
    if (table === "file") files[name] = `---\n${JSON.stringify(own)}\n---\n${answer}`;
    else customCommands[table][spelled(name)] = { ...own, [key]: answer || undefined };
  }
  const { config, catalog } = loadAll(
    [{ prefixes: ["!"], customCommands, ...settings }],
    [],
    files,
  );
  return config && catalog && { config, catalog };
}

Deno.test("leaving out the commands that a save didn't affect changes no line of the log", async () => {
  let audiences = 0;
  const edits = fc.array(fc.tuple(fc.nat(7), fc.option(command, { freq: 3 }), fc.boolean()), {
    minLength: 1,
    maxLength: 2,
  });
  await fc.assert(
    fc.property(fc.array(command, { minLength: 3, maxLength: 7 }), edits, (old, edits) => {
      const now = [...old];
      for (const [i, edit, isSmall] of edits) {
        const { checks, hidden } = Object(edit);
        now[i] = isSmall && old[i] ? { ...old[i], checks, hidden } : edit!;
      }
      const [before, after] = [botOf(old), botOf(now.filter(Boolean))];
      fc.pre(Boolean(before && after));
      const lines = atOnce(describeReload(before!, after!));
      // A changed setting makes the reload compare every command, and this one affects none.
      const renamed = botOf(now.filter(Boolean), { name: "Other" });
      assertEquals(lines, atOnce(describeReload(before!, renamed!)));
      audiences += lines.length - 1;
    }),
    { seed: 20270102, numRuns: 400 },
  );
  assert(audiences > 100, `${audiences}`);
});

Deno.test("a changed setting counts for the commands that it affects", () => {
  const commands = [{ name: "a", table: "equalTo", text: "One" }];
  assertEquals(atOnce(describeReload(botOf(commands)!, botOf(commands, { pings: false })!)), [
    "Reloaded the config. Commands: 0 added, 1 changed, 0 removed.",
  ]);
});
