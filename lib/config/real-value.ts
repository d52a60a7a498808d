/** Tells a restriction, such as `roles: [Mods]`, from text that looks alike, such as `roles: 5`. */
import { isWebAddress } from "../model/embed.ts";
import { CHANNEL_LINK, checksSchema } from "./checks.ts";
import { conform } from "./conform.ts";
import { toTree, toValue } from "./tree.ts";

/**
 * Whether this is a *real value* for the check: one that the check takes, and that is `true`, a list
 * of names, or one word that is not a number.
 */
export function isRealValue(check: string, value: unknown): boolean {
  if (typeof value === "number" || typeof value === "string" && !isName(value)) return false;
  // This reads "yes" as true and one name as a list, as the config's own values are read.
  const tree = toTree({ [check]: value }, { file: "", line: 1, column: 1 });
  conform(checksSchema, tree, [], () => {});
  return Object.values(checksSchema.safeParse(toValue(tree)).data ?? {}).some(Boolean);
}

/** Numbers are no names, and nor is the "___" of a blank form, or a link to anything but a channel. */
const isName = (word: string): boolean =>
  /^\S+$/.test(word) && /[^\d.,+_-]/.test(word) && (!isWebAddress(word) || CHANNEL_LINK.test(word));
