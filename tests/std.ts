/** Stands in for assert.ts under `deno task test:std`. */
export * from "@std/assert";
export { assertSnapshot } from "@std/testing/snapshot";
