import project from "../../deno.json" with { type: "json" };
import { parseFlags, USAGE } from "../../lib/host/cli.ts";
import { assert, assertEquals } from "../assert.ts";
import { snapshot } from "../bot.ts";

const parse = (line) => parseFlags(line.split(" ").filter(Boolean));

Deno.test("flags go before or after the command", () => {
  assertEquals(parse(""), { task: "start", files: [], shards: undefined });
  assertEquals(parse("-c a chat -- --config=b").files, ["a", "b"]);
  assertEquals(parse("--shards 2/4").shards, { first: 2, last: 2, total: 4 });
  assertEquals(["help", "chat -h", "-V"].map((line) => parse(line).task), [
    "help",
    "help",
    "version",
  ]);
});

Deno.test("wrong usage gets its cause, and exit code 2", (t) => {
  const lines = `--confg a, -config a, -x, --config, --config --help, --help=1, valdate, version,
    toString, chat now, chat my.json, chat --shards 0/1, init -c a.json, --shards 4/4`.split(
    /,\s+/,
  );
  const results = lines.map((line) => {
    try {
      return `${line}: accepted as ${parse(line).task}`;
    } catch (error) {
      const { exitCode, message } = Object(error);
      return `${line}: ${exitCode} ${message.split("\n")[0]}`;
    }
  });
  return snapshot(t, results.join("\n"));
});

Deno.test("each command in the usage is a task", () => {
  const commands = USAGE.match(/(?<=^ {2})[a-z]+/gm) ?? [];
  assertEquals(commands.length, 9);
  for (const name of commands) assert(name in project.tasks, name);
});
