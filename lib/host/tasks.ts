/**
 * Generates the deno.json that `init` writes into a bot's own folder. Its tasks call the tasks of
 * the project, meaning the clone of this repository.
 */

/** The project's tasks that can also be run from a bot's folder. */
const TASKS = "start chat validate snapshots reference export messages program".split(" ");

/** The patterns by which Deno recognizes test files. */
const TEST_FILES = "'**/*.test.*' '**/*_test.*' '**/test.*' '**/__tests__/**/*'";

/**
 * Returns the text of the deno.json. `project` is the path from the bot's folder to the project's.
 * Each task only calls the project's task of the same name. If the flags were copied instead, they
 * could be out of date after the project is upgraded.
 */
export function denoJson(project: string): string {
  const quoted = `'${project.replaceAll("'", `'"'"'`)}`;
  const config = `--config ${quoted}/deno.json'`;
  // The bot finds its folder through INIT_CWD. Unsetting it makes the inner `deno task` set it
  // again, to the bot's folder, so a task also works when it is typed in a subfolder.
  const task = (name: string): string => `unset INIT_CWD && deno task --quiet ${config} ${name}`;
  const tasks = Object.fromEntries(TASKS.map((name) => [name, task(name)]));
  // If the project is inside the bot's folder, for example as a Git submodule, `deno test .` would
  // run the project's tests. In that case, list the test patterns and exclude the project.
  const own = project.startsWith("./") ? `--ignore=${quoted}' ${TEST_FILES}` : ".";
  const file = {
    tasks: { ...tasks, test: `deno test ${config} --permit-no-files ${own}` },
    imports: { "cadence-bot": `${encodeURI(project).replaceAll("#", "%23")}/main.ts` },
    // Without this key, Deno prints a warning when the bot's folder is inside the project's.
    workspace: [],
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}

/** Extracts the project's path from the text of a deno.json that `denoJson` generated. */
export function projectIn(text: string): string | undefined {
  const path = /unset INIT_CWD.* --config '(.*?)\/deno\.json'/.exec(text)?.[1];
  return path?.replaceAll(String.raw`'\"'\"'`, "'");
}
