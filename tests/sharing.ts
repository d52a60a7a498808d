/** Two maintainers follow the manual's page on sharing a bot. Needs git. */
import { parse } from "yaml";
import { assertEquals, assertMatch } from "./assert.ts";
import { until } from "./loopback/discord.ts";
import { spawn } from "./loopback/process.ts";
import { commitProject, inHome, sh, steps } from "./origin.ts";

/** Git takes a submodule from a folder only if it is told to. */
const LOCAL = { GIT_ALLOW_PROTOCOL: "file" };
/** As Git for Windows is set up by default. */
const WINDOWS = {
  ...LOCAL,
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "core.autocrlf",
  GIT_CONFIG_VALUE_0: "true",
};

/** A block of that page, with this address in its first line. */
function page(words, address = "") {
  return steps("docs/sharing.md", words).replace(/https:\/\/example\S+/, `"${address}"`);
}

inHome("a shared bot, from nothing to a second clone and an upgrade", async (home, t) => {
  const [first, second] = [`${home}/my-bot`, `${home}/else/where/my-bot`];
  const { jobs } = parse(page("runs-on"));
  const summary = `${home}/summary.md`;
  // GitHub runs each step with bash -e, on a commit whose first parent is the base branch.
  const workflow = jobs.snapshots.steps.flatMap(({ run }) =>
    run
      ? `RUNNER_TEMP="${home}" GITHUB_STEP_SUMMARY="${summary}" bash -e <<'STEP'\n${run}\nSTEP\n`
      : []
  ).map((step) => `{ ${step}}`).join(" && ");
  async function summaryIn(clone) {
    await clone(`rm -f "${summary}" && ${workflow}`);
    return Deno.readTextFileSync(summary);
  }
  const here = (script) => sh(first, script, LOCAL);
  const there = (script) => sh(second, script, WINDOWS);
  await commitProject(`${home}/project`);

  await t.step("it is set up, and its test task runs only the owner's tests", async () => {
    await sh(home, page("submodule add", `${home}/project`), LOCAL);
    await here("deno task test");
    const names = "my.test.ts a_test.js test.mjs __tests__/b.ts";
    await here(`mkdir __tests__ && echo 'Deno.test("mine", () => {});' | tee ${names}`);
    await here("mkdir __snapshots__ && echo 'Not code' > __snapshots__/my.test.ts.snap");
    assertMatch(await here("deno task test"), /ok \| 4 passed/);
    assertMatch(await summaryIn(here), /^ {4}Added !hello, for everyone:$/m); // No base yet.
    await sh(home, "git clone -q --bare my-bot shared");
    await here(`git remote add origin ../shared && git push -qu origin HEAD`);
  });

  await t.step("a clone at another path passes the workflow, also with CRLF", async () => {
    await sh(home, "mkdir -p else/where");
    await sh(`${home}/else/where`, page("--recurse-submodules", `${home}/shared`), WINDOWS);
    assertEquals(await there("git ls-files --eol | grep -c w/crlf; :"), "0\n");
    await there("sed -i 's/$/\\r/' config.json deno.json bot.snap tags/faq.md");
    await there(workflow);
    assertMatch(await there("echo '!hello' | deno task chat"), /^Hi there/);
  });

  await t.step(
    "an edit fails it until the snapshots are updated, and the summary shows it",
    async () => {
      await there("printf 'Noon.\\n```\\n# <img src=x>' > tags/lunch.md");
      // GitHub's runner obeys such lines, so none may reach the log of a step.
      await there("echo '##[error]Hi' > tags/lunch2.md && echo '---' > 'tags/##[error].md'");
      for (const _ of ["an error", "a change"]) {
        const logged = await there(`! (${workflow}) 2>&1; rm -f tags/##*`);
        assertMatch(logged, /^bot.snap is out of date[^\n]*\n$/);
      }
      await there("rm tags/lunch2.md");
      await there("deno task snapshots -u && git add . && git commit -qm Lunch && git push -q");
      const shown = await summaryIn(there);
      assertMatch(shown, /^ {4}Added !lunch.*\n.*Noon.\n.*```\n.*# <img src=x>\n/);
      // In Markdown, indented lines are a code block, which nothing inside it can end.
      assertMatch(shown, /^( {4}.*\n)+$/);
    },
  );

  await t.step("a merged change reaches the running bot", async () => {
    const bot = spawn(["task", "chat"], { home: first });
    const keyboard = bot.child.stdin.getWriter();
    await keyboard.write(new TextEncoder().encode("!hello\n"));
    await until(() => bot.output.stdout);
    keyboard.releaseLock();
    await here(page("git pull &&"));
    await bot.logged(/Reloaded/);
    assertMatch((await bot.finish("!lunch")).stdout, /^Noon/m);
  });

  await t.step("two branches that each add a command merge, and pass", async () => {
    const branch = (name, edit) =>
      there(`git checkout -qb ${name} && ${edit} && deno task snapshots -u && git add . &&
        git commit -qm ${name} && git checkout -q -`);
    await branch("one", "echo One > tags/zoo.md");
    await branch("two", "echo Two > tags/guide.md");
    await branch("three", `sed -i 's/"equalTo": {/& "!motto": "Be kind.",/' config.json`);
    await there(
      "git merge -q --no-ff one && git merge -q three && git merge -q two && git push -q",
    );
    assertEquals((await summaryIn(there)).match(/Added \S+/g), ["Added !guide,"]);
  });

  await t.step("a pull request that has a conflict passes after the manual's steps", async () => {
    const adding = (name) =>
      `echo ${name} > tags/${name}.md && deno task snapshots -u && git add . && git commit -qm ${name}`;
    const example = (text) =>
      `printf '~~~\\n${text}\\n~~~\\nA break  \\n' | tr '~' '\\140' > tags/code.md`;
    await there(`${example("Old")} && ${adding("zany")} && git push -q`);
    // The author works in a fork, whose main branch doesn't move.
    await sh(home, "git clone -q --bare shared fork");
    await there(`git checkout -qb late && ${example("Mine")} && ${adding("zulu")}`);
    await there(`git checkout -q - && ${example("Theirs")} && ${adding("zoom")} && git push -q`);
    await there(`git remote set-url origin "${home}/fork" && git checkout -q late`);
    await there("git push -qu origin late && git config merge.conflictStyle diff3");
    assertMatch(
      await there(`${page("--no-rebase", `${home}/shared`)} test $? = 1`),
      /CONFLICT.* bot.snap/,
    );

    const [update, commit] = [page("--init && deno task snapshots -u\n"), page("commit --no-edit")];
    for (const marker of ["<<<<<<<", "|||||||"]) {
      await there(update);
      assertMatch(
        await there(`${commit} test $? != 0`),
        /code.md:\d+: leftover conflict marker/,
        marker,
      );
      await there(`sed -i '/^${marker}/d; /^[=>]\\{7\\}/d' tags/code.md`);
    }
    await there(`${update} ${commit} ${workflow} && git status -s | wc -l | grep -x 0`);
    await there(`git checkout -q - && git remote set-url origin "${home}/shared"`);
  });

  let noted;
  const commit = steps("docs/upgrading.md", "git commit").trim();
  await t.step("an upgrade shows its changes, and then passes in both clones", async () => {
    await sh(home, "git clone -q project next");
    await sh(`${home}/next`, "sed -i 's/a static response/one text/' lib/model/sentences.ts");
    await sh(`${home}/next`, "git commit -qam next && git push -q");
    await here(page("git pull &&"));
    [noted] = (await here(`cd cadence-bot\n${steps("docs/upgrading.md", "rev-parse")}`)).split(
      "\n",
    );
    assertMatch(await here("! deno task snapshots"), /^ +\+ .*Prints one text/m);
    await here(`deno task snapshots -u && ${commit} && git push -q`);
    await there(page("git pull &&"));
    await there(`${workflow} && grep -q 'Prints one text' bot.snap`);
  });

  await t.step("going back keeps what was changed since the upgrade", async () => {
    await there("echo Six. > tags/dinner.md && deno task snapshots -u");
    await there("git add . && git commit -qm Dinner");
    await there(`cd cadence-bot\n${steps("docs/upgrading.md", "reset").replace(/\w+$/m, noted)}`);
    await there(`deno task snapshots -u && ${commit}`);
    await there(`${workflow} && ! grep -q 'Prints one text' bot.snap && grep -q Six bot.snap`);
    assertEquals(await there("git status --short"), "");
  });
});
