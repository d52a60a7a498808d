/** Two editors at random, against a model that keeps a log of changes. */
import * as fc from "fast-check";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { source, storingBot } from "../editing/bot.ts";

const NAMES = ["a", "a b", "a b c", "é"];
type Version = { text: string; alias?: string; author?: string } | undefined;
type Change = Record<string, [before: Version, after: Version]>;

function createModel() {
  const now: Record<string, Version> = {};
  const stacks = Object.fromEntries(
    NAMES.map((name) => [name, { undo: Array<Change>(), redo: Array<Change>() }]),
  );
  const ownerOf = (name) => now[name] ? name : NAMES.find((other) => now[other]?.alias === name);
  /** Takes one side of a change, unless that gives a name two owners. */
  function set(change: Change, side, author) {
    const next = { ...now };
    for (const [name, sides] of Object.entries(change)) {
      next[name] = sides[side] && { ...sides[side], author };
    }
    const claims = NAMES.flatMap((name) =>
      next[name] ? [...new Set([name, next[name].alias ?? name])] : []
    );
    return new Set(claims).size === claims.length && Object.assign(now, next);
  }
  function record(change: Change, author) {
    if (!set(change, 1, author)) return false;
    for (const name in change) {
      stacks[name] = { undo: [...stacks[name].undo, change].slice(-20), redo: [] };
    }
    return true;
  }
  function travel(name, from, to, author) {
    const change = stacks[name][from].at(-1);
    const names = Object.keys(change ?? {});
    if (!change || names.some((name) => stacks[name][from].at(-1) !== change)) return false;
    if (!set(change, from === "undo" ? 0 : 1, author)) return false;
    for (const name of names) stacks[name][to].push(stacks[name][from].pop());
    return true;
  }
  return { now, stacks, ownerOf, record, travel };
}

const step = fc.record({
  action: fc.constantFrom(
    ..."add add edit edit remove rename rename undo undo redo show list restart".split(" "),
  ),
  name: fc.constantFrom(...NAMES),
  other: fc.constantFrom(...NAMES),
  withAlias: fc.constantFrom(false, false, true),
  quotes: fc.constantFrom('"', ""),
  editor: fc.constantFrom("1", "2"),
  times: fc.constantFrom(1, 1, 1, 1, 1, 2, 2, 23),
});

Deno.test("undo and redo reach every confirmed version, and no name has two owners", async () => {
  const done = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { minLength: 25, maxLength: 40 }),
      fc.boolean(),
      async (given, plain) => {
        // Where no alias is in the way and no stack overflows, undo must lead all the way back.
        const steps = plain
          ? given.map((step) => ({ ...step, withAlias: false, times: 1 }))
          : given;
        let bot = await storingBot();
        const { now, stacks, ownerOf, record, travel } = createModel();
        let serial = 0;

        async function order(words, id, expected) {
          const reply = await bot.ask(`!command ${words}`, { id });
          assertEquals(
            /^(Added|Changed|Removed|Renamed|Took|Made)/.test(reply),
            expected,
            `${words}: ${reply}`,
          );
          if (expected) done.add(words.split(" ")[0]);
          for (const name of NAMES) {
            assertEquals(
              await bot.ask(`!${name}`),
              // Words may follow a name, so the longest name that exists answers.
              now[NAMES.filter((each) => name.startsWith(each)).map(ownerOf).findLast(Boolean)!]
                ?.text ?? "",
            );
          }
          const keys = bot.db.query("SELECT keys FROM commands").flatMap((row) =>
            Object(row).keys.split("\t")
          );
          assertEquals(new Set(keys).size, keys.length);
          return expected;
        }
        // A name that is, or just was, another's alias would stand for that command.
        const isPlainName = (name) =>
          now[name] || NAMES.every((other) => {
            const tops = Object.values(stacks[other]).flatMap((stack) =>
              stack.at(-1)?.[other] ?? []
            );
            return [now[other], ...tops].every((version) =>
              other === name || version?.alias !== name
            );
          });
        const go = (name, from, id = "1") =>
          order(`${from} ${name}`, id, travel(name, from, from === "undo" ? "redo" : "undo", id));

        for (
          const { action, name, other, withAlias, quotes, editor } of steps.flatMap((s) =>
            Array(s.times).fill(s)
          )
        ) {
          const [owner, text] = [ownerOf(name), `#${serial++}`];
          const old = now[owner!];
          // Without quotes, a name that doesn't exist would be read as a shorter one that does.
          const typed = owner ? quotes + name + quotes : `"${name}"`;
          const body = withAlias ? source(`aliases: [${other}]`, text) : text;
          const changed = (change, may) => Boolean(may) && record(change, editor);
          if (action === "restart") bot = await storingBot({}, bot.db);
          else if (action === "add" || action === "edit") {
            const after = { text, alias: withAlias ? other : old?.alias };
            const ok = changed(
              { [owner ?? name]: [old, after] },
              action === "add" ? !owner : owner,
            );
            await order(`${action} ${action === "add" ? `"${name}"` : typed} ${body}`, editor, ok);
          } else if (action === "remove") {
            await order(
              `remove ${quotes}${name}${quotes}`,
              editor,
              changed({ [owner!]: [old, undefined] }, owner),
            );
          } else if (action === "rename") {
            const change = { [owner!]: [old, undefined], [other]: [now[other], old] };
            const ok = changed(change, owner && (ownerOf(other) ?? owner) === owner);
            await order(`rename ${typed} ${quotes ? `"${other}"` : `to ${other}`}`, editor, ok);
          } else if (action === "show") {
            const shown = new RegExp(
              old ? `by <@${old.author}>[^]*\n${old.text}\n` : "no command|was removed",
            );
            assertMatch(await bot.ask(`!command show ${name}`), shown);
          } else if (action === "list") {
            const listed = (await bot.ask("!command list")).split("\n")[0].match(/(?<=!)[^,]+/g) ??
              [];
            assertEquals(listed, NAMES.filter((name) => now[name]));
          } else if (isPlainName(name)) await go(name, action, editor);
        }

        // Going back as far as each name goes, and forth again, passes every version on its stacks.
        const path: string[] = [];
        for (let moved = true; moved;) {
          moved = false;
          for (const name of NAMES) {
            while (isPlainName(name) && await go(name, "undo")) moved = path.push(name) > 0;
          }
        }
        if (plain) assertEquals(Object.values(now).filter(Boolean), []);
        for (const name of plain ? path.reverse() : []) assert(await go(name, "redo"));
      },
    ),
    { seed: 6, numRuns: 40 },
  );
  assertEquals(done.size, 6);
});
