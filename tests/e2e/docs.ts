/** The manual stays true. */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { stripVTControlCharacters } from "node:util";
import { Ajv } from "ajv";
import { parse } from "jsonc-parser";
import schema from "../../docs/config.schema.json" with { type: "json" };
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { sampleConfig } from "../bot.ts";
import { sleep, until } from "../loopback/discord.ts";
import { atTerminal, inFolder, runIn } from "../loopback/editing.ts";
import { commandOf, ROOT, spawn } from "../loopback/process.ts";

const pages = ["README.md", ...Array.from(Deno.readDirSync(`${ROOT}docs`), (e) => `docs/${e.name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: Deno.readTextFileSync(ROOT + name) }));

const blocksOf = (text) =>
  Array.from(text.matchAll(/^```(\w+)\n([^]*?)^```$/gm), ({ 1: language, 2: code, index }) => ({
    language,
    code,
    /** The last file that the text above it says to save. */
    file: [...text.slice(0, index).matchAll(/[Ss]ave\s+this\s+as\s+`(.*?)`/g)].at(-1)?.[1],
  }));
const page = (name) => pages.find((page) => page.name.endsWith(name))!.text;

/** Pastes an example where its first line says, unless it is there already. */
function pasted(config, example) {
  const [, where, mark = "{"] = /^\/\/ In config.json, (.*?)(?:: (.*))?\n/.exec(example)!;
  const lines = config.split("\n");
  const at = lines.findIndex((line) => line.trim().startsWith(mark));
  assert(at >= 0, example);
  if (config.includes(example)) return config;
  const replaces = where === "in place of the line with";
  return (replaces ? lines.with(at, example) : lines.toSpliced(at + 1, 0, example)).join("\n");
}

/** What the terminal shows for each message. */
async function chatIn(home, messages: string[], entry?) {
  const bot = atTerminal(home, "chat", {}, entry);
  const keyboard = bot.child.stdin.getWriter();
  const shown = () => stripVTControlCharacters(bot.output.stdout).replace(/ *\r+/g, "");
  async function press(keys) {
    bot.output.stdout = "";
    await keyboard.write(new TextEncoder().encode(keys));
    await until(() => shown().endsWith("\nyou> "), shown);
    return shown().split("\n").slice(1, -1).join("\n");
  }
  const answers: string[] = [];
  try {
    await press("");
    for (const message of messages) answers.push(await press(`\x1b[200~${message}\x1b[201~\r`));
  } finally {
    keyboard.releaseLock();
    await bot.finish("\x04");
  }
  return answers;
}

const accepts = new Ajv({ strict: false }).compile(schema);

/** Does what a text says, in a new bot's folder. */
async function follow(home, text) {
  await spawn([...commandOf("init"), home]).finish();
  const starter = Deno.readTextFileSync(`${home}/config.json`);
  // The owner may have edited the real config.json, so the README starts with the tests' copy.
  let [config, entry] = [text.includes("deno task init ..") ? sampleConfig : starter, "main.ts"];
  function save(file, content) {
    Deno.mkdirSync(dirname(`${home}/${file}`), { recursive: true });
    Deno.writeTextFileSync(`${home}/${file}`, content);
  }
  save("config.json", config);
  for (const { language, code, file } of blocksOf(text)) {
    assert(language !== "json", `Say where this goes: ${code}`);
    if (code.startsWith("deno task init")) save("config.json", config = starter);
    if (language === "jsonc") save("config.json", config = pasted(config, code));
    if (language === "markdown") save(file, code);
    if (language === "ts") {
      save(file, code.replace('"cadence-bot"', `"${ROOT}main.ts"`));
      if (!file.endsWith(".test.ts")) entry = relative(ROOT, `${home}/${file}`);
      else {
        const args = ["test", "--config", `${ROOT}deno.json`, file];
        const { stdout, stderr } = await spawn(args, { home }).finish();
        assertMatch(stdout, /ok \| 1 passed/, stdout + stderr);
      }
    }
    if (language === "text" && code.startsWith("!")) {
      assertMatch((await chatIn(home, [code.trim()]))[0], /^Added[^\n]*$/);
    }
    if (language !== "text" || !code.startsWith("you> ")) continue;
    const turns = code.split(/^you> /m).slice(1).map((turn) => turn.trimEnd().split("\n"));
    assertEquals(
      await chatIn(home, turns.map(([asked]) => asked), entry),
      turns.map((lines) => lines.slice(1).join("\n")),
    );
  }
  const { stdout, stderr } = await spawn(commandOf("validate"), { home }).finish();
  assertEquals([stdout, stderr], ["No errors in config.json.\n", ""]);
  assert(accepts(parse(config, [], { allowTrailingComma: true })), JSON.stringify(accepts.errors));
  assertMatch((await chatIn(home, ["!help"]))[0], /Robin help/);
}

const WITH_EXAMPLES = ["README", "config", "answers", "editing", "code", "help"];
for (const name of WITH_EXAMPLES) {
  inFolder(
    `each example in ${name}.md works where it is put`,
    (home) => follow(home, page(`${name}.md`)),
  );
}

inFolder("all the examples work in one config", (home) => {
  const others = pages.filter(({ name }) => !WITH_EXAMPLES.includes(basename(name, ".md")));
  assertEquals(others.flatMap(({ text }) => text.match(/^```(?:json|markdown)|^you> /m) ?? []), []);
  return follow(home, WITH_EXAMPLES.map((name) => page(`${name}.md`)).join("\n"));
});

inFolder("the README shows what the snapshots print after its two edits", async (home) => {
  const blocks = blocksOf(page("README.md"));
  const codeIn = (language) => blocks.find((block) => block.language === language)!.code;
  await spawn([...commandOf("init"), home]).finish();
  const files = {
    "config.json": pasted(Deno.readTextFileSync(`${home}/config.json`), codeIn("jsonc")),
    "tags/meetup.md": codeIn("markdown"),
  };
  const { code, stdout } = await spawn(["task", "snapshots"], { home, files }).finish();
  assertEquals([code, stdout], [1, blocks.find(({ code }) => code.includes("bot.snap."))!.code]);
});

const bash = (home, script) => spawn(["-ec", script], { home, program: "bash" }).finish();
const hasSqlite = !(await bash(ROOT, "command -v sqlite3")).code;
const [BACKUP, RESTORE, , FORGET_PERSON, FORGET_SERVER] = blocksOf(page("data.md")).map((b) =>
  b.code
);

if (hasSqlite) {
  inFolder("a backup waits for an edit, and is restored whole after a crash", async (home) => {
    await runIn(home, ["!command add a One"]);
    const writer = new DatabaseSync(`${home}/data/bot.sqlite`);
    writer.exec("BEGIN EXCLUSIVE");
    const backup = bash(home, BACKUP);
    await sleep(500);
    writer.close();
    assertEquals(await backup, { code: 0, stdout: "Commands: 1\n", stderr: "" });

    await runIn(home, [`!command edit a ${"Two ".repeat(9000)}`]);
    const crash = `PRAGMA cache_size = 1; BEGIN; UPDATE commands SET source = zeroblob(999999)`;
    await bash(home, `sqlite3 data/bot.sqlite '${crash}' '.shell kill -9 $PPID'`);
    assert(existsSync(`${home}/data/bot.sqlite-journal`));
    assertEquals((await bash(home, RESTORE)).code, 0);
    assertEquals(await runIn(home, ["!a"]), { code: 0, stdout: "One\n", stderr: "" });
  });

  inFolder("a backup or a restore that can't work fails, and costs nothing", async (home) => {
    const [live, backup] = [`${home}/data/bot.sqlite`, `${home}/backup.sqlite`];
    await runIn(home, [`!command add a ${"One ".repeat(9000)}`]);
    const sound = Deno.readFileSync(live);
    assert((await bash(home, RESTORE)).code);
    assertEquals(Deno.readFileSync(live), sound);

    await bash(home, BACKUP);
    const good = Deno.readFileSync(backup);
    for (const bytes of [sound.slice().fill(255, 4096, 8192), new Uint8Array(), undefined]) {
      bytes ? Deno.writeFileSync(live, bytes) : Deno.removeSync(live);
      assert((await bash(home, BACKUP)).code);
      assertEquals(Deno.readFileSync(backup), good);
    }
    Deno.removeSync(`${home}/data`, { recursive: true });
    assertEquals(await bash(home, RESTORE), { code: 0, stdout: "Commands: 1\n", stderr: "" });
    assertMatch((await runIn(home, ["!a"])).stdout, /^One/);
    assertEquals((await bash(home, BACKUP)).code, 0);
  });

  inFolder(
    "the steps for deleting take all of a person, or of a server, and no more",
    async (home) => {
      const me = "100000000000000000";
      const sql = async (text) => (await bash(home, `sqlite3 data/bot.sqlite "${text}"`)).stdout;
      const has = async (text) => !(await bash(home, `grep -r ${text} data`)).code;
      // Not every build of sqlite3 overwrites what it deletes.
      const run = (steps) =>
        bash(home, steps.replace("sqlite3", "sqlite3 -cmd 'PRAGMA secure_delete = OFF'"));
      await runIn(home, [`!command add a Secret <@${me}>`, `!command edit a <@${me}> Secret`]);
      await sql(`INSERT INTO bans (user) VALUES ('${me}'), ('7');
      INSERT INTO commands VALUES ('5', 'b', 'b', 'b', '7', 0, '<@7>');
      INSERT INTO history (server, key, author) VALUES ('5', 'b', '7')`);

      assertEquals((await run(FORGET_PERSON)).stdout, "0\n1\nChanges: 5\n");
      assertEquals([await has(me), (await runIn(home, ["!a"])).stdout], [
        false,
        "someone Secret\n",
      ]);
      for (const _ of [1, 2]) await runIn(home, [], { args: [...commandOf("export"), "terminal"] });
      assertEquals((await run(FORGET_SERVER)).stdout, "0\n1\nChanges: 3\n");
      assertEquals(await has("Secret"), false);
      const left =
        "SELECT author, source FROM commands; SELECT author FROM history; SELECT user FROM bans";
      assertEquals(await sql(left), "7|<@7>\n7\n7\n");
    },
  );
}

Deno.test("every link leads to a file, and to a heading that it has", () => {
  for (const { name, text } of pages) {
    for (const [, link, heading] of text.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)/g)) {
      const target = link ? Deno.readTextFileSync(join(ROOT, dirname(name), link)) : text;
      const headings = target.match(/(?<=^#+ ).*/gm)?.map((line) =>
        line.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
      );
      assert(!heading || headings?.includes(heading), `${name}: ${link}#${heading}`);
    }
  }
});

// A Mac's shell is zsh, which passes a pasted comment to the program as arguments.
Deno.test("no line that readers paste into a shell has a comment", () => {
  const lines = pages.flatMap(({ text }) => [
    ...text.match(/(?<=^ *```(?:sh|bash|zsh|shell)\n)[^]*?(?=^ *```$)/gm) ?? [],
    ...text.match(/`(?:deno|git|npm|npx|sudo) [^`]*`/g) ?? [],
  ]).flatMap((block) => block.split("\n"));
  assert(lines.includes("npm install -g --allow-scripts=deno deno"));
  assertEquals(lines.filter((line) => /(?:^|[\s;&|])#/.test(line)), []);
});

Deno.test("every table fits a terminal of 100 columns", () => {
  const wide = pages.flatMap(({ text }) => text.match(/^\|.{100,}$/gm) ?? []);
  assertEquals(wide, []);
});

Deno.test("the doc comment of start runs, also beside a JSON import of config.json", async () => {
  const [example] = /(?<=```ts\n)[^]*?(?= \* ```)/.exec(Deno.readTextFileSync(`${ROOT}main.ts`))!;
  const code = example.replace(/^ \* ?/gm, "").replace("./main.ts", `${ROOT}main.ts`);
  const json = `import "${ROOT}config.json" with { type: "json" };\n`;
  // The owner's config may have comments, and is no JSON then.
  const isJson = await Promise.try(() => JSON.parse(Deno.readTextFileSync(`${ROOT}config.json`)))
    .catch(() => false);
  const files = { "example.ts": (isJson ? json : "") + code, "config.json": {} };
  const run = spawn(["run", "-q", "--config", `${ROOT}deno.json`, "-RE", "example.ts"], { files });
  assertEquals(await run.finish("Cadence double 21"), { code: 0, stdout: "42\n", stderr: "" });
});
