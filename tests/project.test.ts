/** What has to be written twice stays the same. */
import project from "../deno.json" with { type: "json" };
import entry from "../main.ts" with { type: "text" };
import { assert, assertEquals } from "./assert.ts";
import std from "./std.json" with { type: "json" };

Deno.test("a program, the installed command and the built file have the flags of start", () => {
  const flagsOf = (line) =>
    line.replace(/'|,"\$INIT_CWD\/data"/g, "").split(" ").filter((word) => word[0] === "-");
  // A task starts in the clone, so it also names data/ in the folder that it was run from.
  const start = flagsOf(project.tasks.start);
  assert(start.includes("--no-prompt"));
  // These two also run `snapshots -u`. For any other command, they give that file up again.
  const withSnapshots = start.map((flag) =>
    flag.replace("write=data", "$&,bot.snap,bot.snap.unfinished")
  );
  assertEquals(flagsOf(project.tasks.install), [
    "--global",
    "--force",
    "--name",
    "--config",
    ...withSnapshots,
  ]);
  assertEquals(flagsOf(project.tasks.program), [...start, "--config"]);
  const SHORT = { "--allow-read": "-R", "--allow-write": "-W", "--allow-env": "-E" };
  const short = withSnapshots.map((flag) => flag.replace(/^[^=]*/, (name) => SHORT[name] ?? name));
  assertEquals(flagsOf(entry.split("\n")[0]), ["-S", ...short]);
  // The manual has owners add a proxy's address to that line.
  const length = entry.indexOf("\n") + ",proxy.example.org".length;
  assert(length < 256, "Linux reads no more of a first line than that.");
});

Deno.test("test:std has the project's packages, and nothing else needs JSR", () => {
  const fromNpm = ({ imports }) =>
    Object.entries<string>(imports).filter(([, from]) => from.startsWith("npm:"));
  assertEquals(fromNpm(std), fromNpm(project));
});
