/** An owner follows the manual, from a clone to an upgrade. Needs git, and the project's history. */
import { existsSync } from "node:fs";
import { assert, assertEquals, assertMatch, assertNotMatch } from "./assert.ts";
import { source } from "./editing/bot.ts";
import { startDiscord } from "./loopback/discord.ts";
import { EDITABLE } from "./loopback/editing.ts";
import { ROOT, spawn } from "./loopback/process.ts";
import { answerTo, guilds, MODS, save, STAFF } from "./loopback/staff.ts";
import { TOKEN, USER } from "./loopback/world.ts";
import { commitProject, inHome, sh, steps } from "./origin.ts";

/** The last release whose README had owners edit and commit the project's config.json. */
const IN_PLACE = "cbff477";

/** A shallow clone, or a copy of the files, doesn't have that release to start from. */
const hasHistory = await sh(
  ROOT,
  `git rev-list --count ${IN_PLACE}; git rev-parse --is-shallow-repository; :`,
)
  .then((said) => /^\d+\nfalse/.test(said));

inHome("a bot's own folder, from the README to an upgrade", async (home, t) => {
  const [project, bot] = [`${home}/the #project`, `${home}/my-bot`];
  await commitProject(`${home}/origin`);
  await sh(home, "git clone -q origin 'the #project'");

  await t.step("it is made, edited and committed, less its token and its data", async () => {
    const chat = `echo '!hello' | (${steps("README.md", "deno task init")})`;
    assertMatch(await sh(project, chat), /^Added .*config\.json.*bot\.snap[^]*^Hi there!/m);
    await sh(bot, `deno task snapshots && echo Noon. > tags/lunch.md && echo '#' > .env`);
    await sh(bot, `sed -i 's/"equalTo": {/& "!rules": "Be kind.",/' config.json`);
    assertMatch(
      await sh(bot, "! deno task snapshots"),
      /^Added !rules, for everyone:\n +\+ Be kind\.\nAdded !lunch, for everyone:\n +\+ Noon\.$/m,
    );
    await sh(bot, `sed -i 's/"slash": true,/& "editors": { "ownerOnly": true },/' config.json`);
    await sh(bot, "echo '!command add a One' | deno task chat && cp data/bot.sqlite backup.sqlite");
    await sh(bot, `touch .env.txt && echo '{"token": ""}' > auth.json`);
    await sh(bot, steps("README.md", "git init"));
    assertEquals(
      await sh(bot, "deno task snapshots >&2 && git ls-files | xargs"),
      ".gitattributes .gitignore bot.snap config.json deno.json tags/faq.md tags/lunch.md\n",
    );
    assertMatch(Deno.readTextFileSync(`${bot}/bot.snap`), /^- !command add/m);
  });

  await t.step("a program and its test run there", async () => {
    const [program, test] = Deno.readTextFileSync(`${ROOT}docs/code.md`)
      .match(/(?<=^```ts\n)[^]*?(?=^```$)/gm)!;
    Deno.writeTextFileSync(`${bot}/my-bot.ts`, program);
    Deno.writeTextFileSync(`${bot}/my-bot.test.ts`, test);
    const said = await sh(bot, "printf '!double 21\\n!a' | deno task program");
    assertEquals(said, "42\nOne\n");
    assertMatch(await sh(bot, "deno task test"), /ok \| 1 passed/);
  });

  await t.step("the service answers, with no Deno on its PATH, and stops with 0", async () => {
    const sudo = 'sudo() { [ "$1" != tee ] || cat; }\n';
    const unit = await sh(bot, sudo + steps("docs/running.md", "[Unit]"));
    const [, folder, program, args] = /^WorkingDirectory=(.*)\nExecStart="(.*)" (.*)/m.exec(unit)!;
    const discord = startDiscord();
    const env = { PATH: "/nowhere", DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
    const service = spawn(args.split(" "), { program, home: folder, env });
    try {
      await service.logged(/Ready/);
      assertEquals((await discord.ask("!lunch")).content, "Noon.");
    } finally {
      service.child.kill("SIGTERM");
      await service.finish();
      await discord.close();
    }
    assertEquals((await service.exited).code, 0);
  });

  await t.step("git pull upgrades it, and its snapshots show what changed", async () => {
    assertEquals(await sh(project, "git status --short"), "");
    await sh(home, "git clone -q origin next");
    await sh(`${home}/next`, "sed -i 's/a random response/one of several/' lib/model/sentences.ts");
    await sh(`${home}/next`, "echo '// New' >> config.json && git commit -qam next && git push -q");
    await sh(project, "git pull");
    assertMatch(await sh(bot, "! deno task snapshots"), /^ +\+ .*coin - Prints one of several/m);
    await sh(bot, "deno task snapshots -u && deno task snapshots");
  });

  await t.step("it takes no token from the project's folder, and may be inside it", async () => {
    // Were this read, the bot would refuse it and exit 1.
    await sh(project, "echo DISCORD_TOKEN=stale > .env && deno task init inner");
    const said = await sh(`${project}/inner/tags`, "echo '!hello' | deno task start 2>&1");
    assertMatch(said, /^Hi there!/m);
    assertNotMatch(said, /Warning/);
    await sh(`${project}/tests`, "deno task snapshots -u && test ! -e bot.snap");
  });

  await t.step("an editor finds the project from a folder around it", async () => {
    await sh(project, "deno task init ..");
    const { imports } = JSON.parse(Deno.readTextFileSync(`${home}/deno.json`));
    assertEquals(imports["cadence-bot"], "./the%20%23project/main.ts");
  });
});

/** The releases that gave a bot a folder of its own, each with its own form of bot.snap. */
const RELEASES = { "1.1.0": "8d63b38", "1.2.0": "225a19b", "1.3.0": "9a01300", "1.4.0": "80b4081" };

for (const [version, commit] of Object.entries(RELEASES)) {
  inHome(
    `a folder that release ${version} made passes its snapshots after git pull`,
    async (home) => {
      const [project, bot] = [`${home}/project`, `${home}/my-bot`];
      await sh(home, "git init -q --bare -b main origin");
      await sh(ROOT, `git push -q "${home}/origin" ${commit}:refs/heads/main`);
      await sh(home, "git clone -q origin project && cd project && deno task init ../my-bot");
      const isLayout3 = version >= "1.3.0";
      const writableByOthers = () => sh(bot, "find . -perm /go=w");
      await sh(bot, "chmod 666 deno.json tags/faq.md"); // As 1.1.0 made them, on Deno 2.9.6.
      await sh(bot, steps("docs/changelog.md", "chmod -R"));
      assertEquals(await writableByOthers(), "");
      await sh(
        bot,
        `cp -r ../project/docs/tags . && cp ../project/docs/community.json config.json`,
      );
      const odd = "---\ntitel: A\nhelp: Long\n---\n`${x}` \\ $  \n<<<<<<< HEAD\n\nEnd\n";
      Deno.writeTextFileSync(`${bot}/tags/odd.md`, odd);
      const hidden = "---\nhidden: true\ndescription: Secret\nchecks: {roles: [Mods]}\n---\n1234";
      Deno.writeTextFileSync(`${bot}/tags/vault.md`, hidden);
      await sh(
        bot,
        "printf 'Caf\\351' > tags/latin.md && touch tags/notes.txt && echo B > tags/\u00e9cole.md",
      );
      await sh(bot, `sed -i 's/^  "name": /  "editors": {"ownerOnly": true},\\n&/' config.json`);
      await sh(bot, `sed -i 's/"equalTo": {/& "!motto": "Be brave.",/' config.json`);
      await sh(bot, "echo '!command add mine Stored' | deno task chat");
      await sh(bot, "deno task snapshots -u && git init -q && git add . && git commit -qm bot");
      await sh(bot, steps("docs/upgrading.md", "my-bot-backup"));
      await commitProject(`${home}/origin`);
      await sh(project, "git config pull.rebase true");
      const [noted] = (await sh(project, steps("docs/upgrading.md", "rev-parse"))).split("\n");
      assertEquals(noted, commit);

      assertEquals(await sh(home, "ls my-bot-backup-*/data"), "bot.sqlite\n");
      assertEquals(await sh(bot, "echo '!mine' | deno task chat"), "Stored\n");
      assertMatch(
        await sh(bot, "deno task snapshots"),
        isLayout3 ? /matches bot.snap.\n$/ : /matches bot.snap.\n.*earlier release.* -u /,
      );
      assertEquals(await sh(bot, "git status --short"), "");
      const reportAfter = async (edit) => {
        const report = await sh(bot, `${edit} && ! deno task snapshots`);
        await sh(bot, "git checkout . && git clean -fq tags");
        return report;
      };
      assertMatch(
        await reportAfter("echo More >> tags/odd.md"),
        / !odd:\n +At line 5, below "End":\n +\+ More$/m,
      );
      assertMatch(
        await reportAfter("sed -i '/<<<</d' tags/odd.md"),
        / !odd:\n +At line 2.*\n +- <<<<<<< HEAD$/m,
      );
      assertMatch(
        await reportAfter(`sed -i 's/Long/Longer/; s/^  "name": "/&New /' tags/odd.md config.json`),
        isLayout3
          ? /!odd:\n +help: "Longer" \(was: "Long"\)$/m
          : /under !odd:\n +- Long\n +\+ Longer$/m,
      );
      assertMatch(await reportAfter("sed -i s/brave/bold/ config.json"), /\+ .*Be bold/);
      const replaced = await reportAfter("rm tags/vault.md && echo Hello > tags/new.md");
      assertNotMatch(replaced, /Renamed/);
      if (version !== "1.1.0") assertMatch(replaced, /!vault: removed or renamed/);
      assertNotMatch(await sh(bot, "deno task snapshots -u >&2 && deno task snapshots"), /earlier/);
    },
    !hasHistory,
  );
}

inHome(
  "a folder whose accent is stored apart needs one -u, which shows a new winner",
  async (home) => {
    const project = `${home}/project`;
    await sh(home, "git init -q --bare -b main origin");
    await sh(ROOT, `git push -q "${home}/origin" ${RELEASES["1.3.0"]}:refs/heads/main`);
    await sh(home, "git clone -q origin project");
    const categories = { "\u00c9quipe": { checks: { roles: ["Mods"] } }, Fun: {} };
    for (const name of ["a", "b"]) {
      await sh(
        home,
        `mkdir -p ${name}/tags/E\u0301quipe ${name}/tags/Fun && cd ${name} &&
      echo '${
          JSON.stringify({ prefixes: ["!"], commandFolders: ["tags"], categories })
        }' > config.json &&
      echo Secret > tags/E\u0301quipe/a.md && echo Joke > tags/Fun/${name}.md`,
      );
      await sh(project, `deno task init ../${name}`);
    }
    await commitProject(`${home}/origin`);
    await sh(project, "git pull");
    assertMatch(
      await sh(`${home}/a`, "! deno task snapshots"),
      /!a: everyone \(was: the role Mods\)/,
    );
    await sh(`${home}/b`, "deno task snapshots -u && deno task snapshots");
  },
  !hasHistory,
);

inHome("a bot of release 1.4.0 opens nothing during the changelog's steps", async (home) => {
  const [project, bot] = [`${home}/project`, `${home}/my-bot`];
  await sh(home, "git init -q --bare -b main origin");
  await sh(ROOT, `git push -q "${home}/origin" ${RELEASES["1.4.0"]}:refs/heads/main`);
  await sh(home, "git clone -q origin project && cd project && deno task init ../my-bot");
  const files = {
    "config.json": STAFF,
    "tags/Staff/door.md": "1234",
    "tags/Staff/Old/safe.md": "1234",
    "tags/Fun/joke.md": "Open",
    "tags/form.md": "Open\n\nroles: tank",
  };
  const discord = startDiscord({ guilds: [{ ...guilds()[0], owner_id: USER }] });
  const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
  let running = spawn(["task", "start"], { home: bot, env, files });
  const stop = () => (running.child.kill("SIGTERM"), running.finish());
  const tell = (text) => answerTo(discord, `!command ${text}`, {});
  const [secrets, others] = [["!door", "!safe", "!key"], ["!joke", "!form", "!chess"]];
  const member = { from: "800000000000000002" };
  async function assertClosed() {
    for (const call of secrets) assertNotMatch(await answerTo(discord, call, member), /1234/);
  }
  async function saveConfig(more) {
    await save(running, "config.json", files["config.json"] = { ...files["config.json"], ...more });
    await assertClosed();
  }
  const withPasted = (lines) => ({
    categories: { ...files["config.json"].categories, ...JSON.parse(`{${lines}}`) },
  });
  try {
    await running.logged(/Ready/);
    await tell(`add key ${source("category: Staff", "1234")}`);
    await tell(`add chess ${source("category: Games", "Open")}`);
    await stop();
    await sh(bot, "deno task snapshots -u");
    await commitProject(`${home}/origin`);
    await sh(project, "git pull");

    running = spawn(["task", "start"], { home: bot, env });
    await running.logged(/is not trusted/);
    await assertClosed();
    const errors = await sh(bot, "! deno task validate 2>&1");
    await saveConfig(withPasted(/are too, paste: (.*),$/m.exec(errors)![1]));
    assertMatch(errors, /form.md:3:1: error: .*put it in backticks/);
    await save(running, "tags/form.md", "Open\n\n`roles: tank`");
    await saveConfig(JSON.parse(`{${/"trustedGuilds": \[.*\]/.exec(running.output.stderr)}}`));
    assertMatch(await tell("list"), /!chess is switched off.*\n.*Is not listed/);
    await saveConfig(withPasted('"Games": {}'));

    for (const call of others) assertMatch(await answerTo(discord, call, member), /^Open/);
    for (const call of secrets) {
      assertEquals(await answerTo(discord, call, { ...member, roles: [MODS.id] }), "1234");
    }
    await sh(bot, "deno task snapshots -u");
  } finally {
    await stop();
    await discord.close();
  }
}, !hasHistory);

const OWN = JSON.stringify({ ...EDITABLE, name: "Mine", commandFolders: ["tags"] }, null, 2);

for (const commits of [true, false]) {
  for (const words of ["cadence-bot-new", "config.mine"]) {
    const who = `an owner who edited in place${commits ? " and committed" : ""}`;
    const moves = words === "cadence-bot-new";
    inHome(`${who} upgrades ${moves ? "by" : "without"} moving`, async (home) => {
      const project = `${home}/the project`;
      const bot = moves ? `${home}/my-bot` : project;
      await sh(home, `git init -q --bare -b main origin`);
      await sh(ROOT, `git push -q "${home}/origin" ${IN_PLACE}:refs/heads/main`);
      await sh(home, "git clone -q origin 'the project'");
      Deno.writeTextFileSync(`${project}/config.json`, OWN);
      await sh(project, "mkdir tags && echo Noon. > tags/lunch.md && echo '# Mine' > .env");
      await sh(project, "echo '# Notepad' > .env.txt");
      await sh(project, "echo '!command add a One' | deno task chat && deno task snapshots -u");
      if (commits) await sh(project, "git add . && git commit -qm 'My bot'");
      await commitProject(`${home}/origin`);
      await sh(home, "git clone -q origin next && cd next && echo New >> README.md");
      if (!moves) await sh(`${home}/next`, "echo '// New' >> config.json");
      await sh(`${home}/next`, "git commit -qam next && git push -q");

      // One who moves has tried the old manual's way. One who stays has a first try fail.
      const upgrade = steps("docs/changelog.md", words);
      if (moves) await sh(project, "git pull --no-rebase --autostash; git status -s | grep ^UU");
      else await sh(project, `! (export GIT_ALLOW_PROTOCOL=none; ${upgrade})`);
      await sh(project, upgrade);
      assertEquals(Deno.readTextFileSync(`${bot}/config.json`), OWN);
      assertEquals(Deno.readTextFileSync(`${bot}/.env`), "# Mine\n");
      assertEquals(Deno.readTextFileSync(`${bot}/.env.txt`), "# Notepad\n");
      assertEquals(await sh(bot, "printf '!lunch\\n!a' | deno task chat"), "Noon.\nOne\n");
      assertNotMatch(await sh(bot, "deno task snapshots >&2 && deno task start -V"), / 1\.0\.0/);
      const clone = moves ? `${home}/cadence-bot-new` : project;
      const changed = await sh(clone, "git diff origin/main --name-only | grep -v tags/ | xargs");
      assertEquals(
        changed,
        moves ? "\n" : "config.json tests/__snapshots__/shipped.test.ts.snap\n",
      );
      assert(!existsSync(`${project}/config.mine`));
    }, !hasHistory);
  }
}
