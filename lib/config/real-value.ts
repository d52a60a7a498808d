/**
 * Distinguishes a restriction, such as `roles: [Mods]`, from text that only looks like one, such as
 * `roles: 5`.
 */
import { isWebAddress } from "../model/embed.ts";
import { CHANNEL_LINK, checksSchema } from "./checks.ts";
import { conform } from "./conform.ts";
import { toTree, toValue } from "./tree.ts";

/**
 * Whether `value` is a "real value" for the check with this name (such as "roles" or "nsfw"): it is
 * valid for that check, and is `true`, a list of names, or a single word that is not a number.
 */
export function isRealValue(check: string, value: unknown): boolean {
  if (typeof value === "number" || typeof value === "string" && !isName(value)) return false;
  // Convert the value as the config's own values are converted: "yes" becomes true, and a single
  // name becomes a list.
  const tree = toTree({ [check]: value }, { file: "", line: 1, column: 1 });
  conform(checksSchema, tree, [], () => {});
  return Object.values(checksSchema.safeParse(toValue(tree)).data ?? {}).some(Boolean);
}

/**
 * Whether this is a single word that could name a role or a channel. A number can't, and nor can
 * the "___" of a blank form, or a link to anything but a Discord channel.
 */
const isName = (word: string): boolean =>
  /^\S+$/.test(word) && /[^\d.,+_-]/.test(word) && (!isWebAddress(word) || CHANNEL_LINK.test(word));
