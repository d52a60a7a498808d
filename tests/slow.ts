/** A test with thousands of cases, or one that waits. Only `deno task test` runs it. */
export function slowTest(name, test: (t: Deno.TestContext) => void | Promise<void>) {
  // That task alone may run programs.
  if (Deno.permissions.querySync({ name: "run" }).state === "granted") Deno.test(name, test);
}
