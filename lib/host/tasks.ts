/** The deno.json of a bot's folder, whose tasks call the project's. */

/** The project's tasks that a bot's folder has too. */
const TASKS = "start chat validate snapshots reference export messages program".split(" ");

/** The files that Deno takes for tests. */
const TEST_FILES = "'**/*.test.*' '**/*_test.*' '**/test.*' '**/__tests__/**/*'";

/**
 * `project` is the path from the bot's folder to the project's. Each task calls the project's task
 * of the same name, so no flag is copied that an upgrade could make stale.
 */
export function denoJson(project: string): string {
  const quoted = `'${project.replaceAll("'", `'"'"'`)}`;
  const config = `--config ${quoted}/deno.json'`;
  // Deno then sets INIT_CWD anew, to this folder, so a task also works from a subfolder.
  const task = (name: string): string => `unset INIT_CWD && deno task --quiet ${config} ${name}`;
  const tasks = Object.fromEntries(TASKS.map((name) => [name, task(name)]));
  // If the project is inside this folder, as a submodule is, Deno reads "." as the project's tests.
  const own = project.startsWith("./") ? `--ignore=${quoted}' ${TEST_FILES}` : ".";
  const file = {
    tasks: { ...tasks, test: `deno test ${config} --permit-no-files ${own}` },
    imports: { "cadence-bot": `${encodeURI(project).replaceAll("#", "%23")}/main.ts` },
    // Without this, Deno warns in a folder that is inside the project's.
    workspace: [],
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}

/** The path to the project that the tasks in this text of a deno.json have. */
export function projectIn(text: string): string | undefined {
  const path = /unset INIT_CWD.* --config '(.*?)\/deno\.json'/.exec(text)?.[1];
  return path?.replaceAll(String.raw`'\"'\"'`, "'");
}
