/**
 * Defines the "layout" of each kind of command: the parameters and literal text that are expected
 * after the command's trigger (the words that call it).
 */
import type { Definition, Kind } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Command, Parameter } from "../../model/command.ts";
import { compileParameters } from "./parameters.ts";

type Layout = Command["layout"];

const TEXT: Parameter = { name: "text", slot: "s", type: "text" };
const USER: Parameter = { name: "user", slot: "u", type: "mention" };

/**
 * The function that builds the layout for each kind. The order matters: if commands of two kinds
 * match a message equally well, the earlier kind wins, and help lists the kinds in this order.
 */
export const LAYOUTS: Record<Kind, (definition: Definition, report: Report) => Layout> = {
  equalTo: () => [],
  targeted: ({ replyOnly, continues }) =>
    spaced([...replyOnly ? [] : [USER], ...continues ? [TEXT] : []]),
  multitargeted: phrases,
  startsWith: () => [TEXT],
  typed: (definition, report) => spaced(compileParameters(definition, report)),
};

function spaced(parameters: Parameter[]): Layout {
  return parameters.flatMap((parameter, i) => i ? [" ", parameter] : [parameter]);
}

function phrases({ parseFormat = "", totalCount }: Definition, report: Report): Layout {
  const layout = parseFormat.trim().split(/%u(\d{1,9})/).map((piece, i): Layout[number] =>
    i % 2 ? { name: `user${+piece + 1}`, slot: `u${+piece}`, type: "phrase" } : piece
  );
  const slots = layout.flatMap((part) => typeof part === "string" ? [] : part.slot);
  if (new Set(slots).size < slots.length) {
    report("error", ["parseFormat"], "Has a value twice. Number them %u0, %u1, … once each.");
  } else if (totalCount !== undefined && totalCount !== slots.length) {
    const text = `Is ${totalCount}, but parseFormat lays out ${slots.length}. ` +
      `Set it to ${slots.length}, or write each value in parseFormat, as in "%u0 and %u1".`;
    report("error", ["totalCount"], text);
  }
  // If `parseFormat` has no placeholder such as %u0, ignore its literal text too, as the original
  // CadenceBot does.
  return slots.length ? layout.filter((part) => part !== "") : [];
}
