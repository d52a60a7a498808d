/**
 * Builds a command's source from what an editor sent: text, JSON from an embed builder, an attached
 * picture, or a reply to another message. A "source" is the Markdown that is stored for a command:
 * optional front matter with its settings, and then the body, which is the answer.
 */
import { LOOSE_KEYS } from "../config/embed.ts";
import { changeSettings } from "../config/markdown/settings.ts";
import { hasFrontMatter, insideBlock, joinSource, splitSource } from "../config/markdown/source.ts";
import type { Origin } from "../config/markdown/yaml.ts";
import { straySettingIn } from "../config/restrictions-in-text.ts";
import type { Attachment, MessageInfo } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { Refused } from "../store/faults.ts";
import { escape } from "../text/markup.ts";
import { readBuilderJson } from "./builder-json.ts";

const PICTURE = /^image\/(?:png|jpeg|gif|webp|avif)|\.(?:png|jpe?g|gif|webp|avif)$/i;

const isPicture = ({ name, contentType = name }: Attachment): boolean => PICTURE.test(contentType);

/** Makes text safe to store. NULs are removed, because the SQLite binding cuts text off at one. */
const storable = (text = ""): string => text.toWellFormed().replaceAll("\0", "").trim();

/**
 * Unwraps a code block that holds a source with front matter (as `show` prints it) or an embed
 * builder's JSON. Any other code block is meant as the answer itself, so it is kept.
 */
function withoutBlock(text: string): string {
  const inside = insideBlock(text);
  return hasFrontMatter(inside) || typeof readBuilderJson(inside) === "object" ? inside : text;
}

/**
 * Builds the new source. `replaces` is the old source, or "". If the editor sent no front matter,
 * the old settings are kept. If they sent only a picture, the old body is kept too.
 *
 * `notes` are remarks for the confirmation message. `origin` says whether the front matter was just
 * typed or was already saved, because newly typed front matter has stricter limits.
 */
export function sourceOf(
  { text: sent, attachments, repliesTo }: MessageInfo,
  replaces: string,
  say: Say,
): { source: string; notes: string[]; origin?: Origin; isFromJson?: boolean } {
  const text = withoutBlock(storable(sent));
  const [typed, old] = [`${text}\n`, replaces].map(splitSource);
  if (typed.body === undefined) return { source: `${text}\n`, notes: [] };
  // If the editor sent no text, use the message that they replied to, but only as the body, so that
  // someone else's text can't set any settings. If they are just adding a picture to an existing
  // command, ignore the reply, or it would overwrite the command's text.
  const quoted = text || replaces && attachments.length ? "" : storable(repliesTo?.text);
  let matter = typed.matter ?? old.matter ?? "";
  const origin = typed.matter && typed.matter !== old.matter ? "typed" : "saved";
  let body = quoted || (text ? typed.body : old.body ?? "").trim();
  const hasStraySetting = straySettingIn(typed.body) !== undefined;
  const notes = hasStraySetting ? [say("misplacedSettings")] : [];

  const json = readBuilderJson(typed.body.trim());
  if (json === "broken") throw new Refused(say("badJson"));
  if (json === "other") notes.push(say("otherJson"));
  const built = typeof json === "object" ? json : undefined;
  if (built) {
    const oldEmbed = typed.matter === undefined ? ["embed", "colour", ...LOOSE_KEYS] : [];
    matter = changeSettings(matter, built.settings, { without: oldEmbed, origin });
    body = built.body;
  }

  const hasImage = /\bimage[\w.-]*:/.test(typed.matter ?? "") || built?.settings.image;
  const picture = attachments.find((file) => !hasImage && isPicture(file) && !file.spoiler);
  if (picture) {
    // The query string of an attachment's URL expires. If it is left off, Discord keeps the link
    // working by itself.
    matter = changeSettings(matter, { image: picture.url.split("?")[0] }, { origin });
    notes.push(say("pictureKept"));
  }
  const unused = attachments.concat(quoted && repliesTo?.attachments || [])
    .filter((file) => file !== picture);
  const lost = [...built?.lost ?? [], ...unused.map(({ name }) => name)];
  if (lost.length) notes.push(say("notKept", { names: lost.map(escape).join(", ") }));
  if (unused.some((file) => isPicture(file) && file.spoiler)) notes.push(say("spoilerNotKept"));
  if (!text && !quoted && !picture) {
    const reason = repliesTo ? say("nothingToKeep") : say("missing", { name: "<text>" });
    throw new Refused([reason, ...notes].join("\n"));
  }
  const isAsTyped = text && !built && matter === (typed.matter ?? "");
  const source = isAsTyped ? text : joinSource(matter, body);
  return { source, notes, origin, isFromJson: Boolean(built) };
}
