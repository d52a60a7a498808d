/** The tests' assertions, under the names and signatures of `@std/assert` and `@std/testing`. */
import { deepStrictEqual, ok } from "node:assert/strict";

export {
  doesNotMatch as assertNotMatch,
  match as assertMatch,
  ok as assert,
} from "node:assert/strict";

export function assertEquals<T>(actual: T, expected: T, msg?: string): void {
  deepStrictEqual(actual, expected, msg);
}

export function assertStringIncludes(actual: string, expected: string, msg?: string): void {
  ok(actual.includes(expected), msg ?? `Expected to find "${expected}" in:\n${actual}`);
}

export function assertSnapshot<T>(
  t: Deno.TestContext,
  actual: T,
  options?: { name?: string; serializer?: (actual: T) => string },
): Promise<void> {
  return t.assertSnapshot(actual, options);
}
