/** Repositories to clone the project from. */
import { assertEquals } from "./assert.ts";
import { ROOT, spawn } from "./loopback/process.ts";

/** Git as a new user has it: a name, and no other setting. */
const GIT = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test",
};

/** Runs lines in bash, as if pasted, and expects the last to succeed. */
export async function sh(home, script, env = {}) {
  const options = { home, program: "bash", env: { ...GIT, ...env } };
  const { code, stdout, stderr } = await spawn(["-c", `unset INIT_CWD\n${script}`], options)
    .finish();
  assertEquals(code, 0, `${script}\n${stdout}${stderr}`);
  return stdout;
}

/** Commits the project's files as they are now to a bare repository, which is made if need be. */
export const commitProject = (origin) =>
  sh(ROOT, "git init -q --bare && export GIT_WORK_TREE=. && git add -A && git commit -qm all", {
    GIT_DIR: origin,
  });

/** The manual's block of commands that has these words. */
export function steps(page, words) {
  const blocks = Deno.readTextFileSync(ROOT + page).match(
    /(?<=^ *```(?:sh|yaml)\n)[^]*?(?=^ *```$)/gm,
  )!;
  return blocks.find((block) => block.includes(words))!;
}

/** A test in a home folder of its own, whose path has a space. */
export function inHome(name, test, ignore = false) {
  Deno.test(name, { ignore }, async (t) => {
    const home = Deno.makeTempDirSync({ prefix: "my files " });
    await test(home, t).finally(() => Deno.removeSync(home, { recursive: true }));
  });
}
