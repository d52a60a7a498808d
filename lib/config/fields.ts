/** The small parts that the schema is made of. */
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

/** The name of a slash command, or whether there is one. "no" is no name. */
export const slashSetting = z.union(
  [z.boolean(), words.transform((name) => BOOLEANS.get(name.trim().toLowerCase()) ?? name)],
  "Expected true, false or a name in quotes.",
).optional();
