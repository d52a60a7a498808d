/**
 * Small schemas, such as "text that is not blank", that the config's larger schemas are built from.
 */
import * as z from "zod";
import { LIMITS } from "./limits.ts";

export const text = z.string().max(LIMITS.response);

export const words = text.regex(/\S/, "Is blank. Write some text here.");

export const flag = (description: string) => z.boolean().optional().describe(description);

export const nonEmptyList = <T extends z.ZodType>(item: T) =>
  z.array(item).min(1, "Is empty. Add an item, or remove the list.");

export const BOOLEANS = new Map(
  Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }),
);

/**
 * The `slash` setting: true, false, or a name for the slash command. Words such as "yes" and "no"
 * are read as booleans, and not as names.
 */
export const slashSetting = z.union(
  [z.boolean(), words.transform((name) => BOOLEANS.get(name.trim().toLowerCase()) ?? name)],
  "Expected true, false or a name in quotes.",
).optional();
