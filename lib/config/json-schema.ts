/** Builds the JSON Schema that text editors use to autocomplete and check a config. */
import * as z from "zod";
import { RADIO_SETTINGS } from "./radio.ts";
import { schema } from "./schema.ts";

const UNUSED = { description: "A setting of CadenceBot's radio. It is unused.", deprecated: true };

export function jsonSchema(): object {
  const made = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    override({ jsonSchema: part }): void {
      // The loader warns of unknown keys, so editors should too.
      if (part.properties) part.additionalProperties ??= false;
      // Zod limits integers to MAX_SAFE_INTEGER, but a Discord ID written as a number is larger,
      // and editors would mark it as an error.
      if (part.maximum === Number.MAX_SAFE_INTEGER) delete part.maximum;
    },
  });
  const radio = Object.fromEntries(RADIO_SETTINGS.map((name) => [name, UNUSED]));
  return {
    title: "CadenceBot config",
    allowComments: true,
    allowTrailingCommas: true,
    ...made,
    properties: { ...made.properties, ...radio },
  };
}
