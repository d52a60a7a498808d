/** Makes a command's source from what an editor sent: a text, a builder's JSON, a picture, a reply. */
import { LOOSE_KEYS } from "../config/embed.ts";
import { findMisplacedSetting } from "../config/markdown/read.ts";
import { changeSettings } from "../config/markdown/settings.ts";
import { hasFrontMatter, insideBlock, joinSource, splitSource } from "../config/markdown/source.ts";
import type { Origin } from "../config/markdown/yaml.ts";
import type { Attachment, MessageInfo } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { Refused } from "../store/faults.ts";
import { escape } from "../text/markup.ts";
import { readBuilderJson } from "./builder-json.ts";

const PICTURE = /^image\/(?:png|jpeg|gif|webp|avif)|\.(?:png|jpe?g|gif|webp|avif)$/i;

const isPicture = ({ name, contentType = name }: Attachment): boolean => PICTURE.test(contentType);

/** SQLite's binding ends a text at a NUL. */
const storable = (text = ""): string => text.toWellFormed().replaceAll("\0", "").trim();

/** People paste a source as `show` prints it, and JSON as other chats do: in a code block. */
function withoutBlock(text: string): string {
  const inside = insideBlock(text);
  return hasFrontMatter(inside) || typeof readBuilderJson(inside) === "object" ? inside : text;
}

/**
 * A text without front matter takes the settings of the source that it replaces, and no text at all
 * takes its body too. `notes` are for the confirmation, and `origin` is that of the front matter.
 */
export function sourceOf(
  { text: sent, attachments, repliesTo }: MessageInfo,
  replaces: string,
  say: Say,
): { source: string; notes: string[]; origin?: Origin; isFromJson?: boolean } {
  const text = withoutBlock(storable(sent));
  const [typed, old] = [`${text}\n`, replaces].map(splitSource);
  if (typed.body === undefined) return { source: `${text}\n`, notes: [] };
  // Someone else's message is only ever the body. With a picture alone, the reply is incidental.
  const quoted = text || replaces && attachments.length ? "" : storable(repliesTo?.text);
  let matter = typed.matter ?? old.matter ?? "";
  const origin = typed.matter && typed.matter !== old.matter ? "typed" : "saved";
  let body = quoted || (text ? typed.body : old.body ?? "").trim();
  const notes = findMisplacedSetting(typed.body) >= 0 ? [say("misplacedSettings")] : [];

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
    // Without its query, Discord keeps an attachment's address fresh.
    matter = changeSettings(matter, { image: picture.url.split("?")[0] }, { origin });
    notes.push(say("pictureKept"));
  }
  const unused = attachments.concat(quoted && repliesTo?.attachments || [])
    .filter((file) => file !== picture);
  const lost = [...built?.lost ?? [], ...unused.map(({ name }) => name)];
  if (lost.length) notes.push(say("notKept", { names: lost.map(escape).join(", ") }));
  if (unused.some((file) => isPicture(file) && file.spoiler)) notes.push(say("spoilerNotKept"));
  if (!text && !quoted && !picture) {
    throw new Refused([say("missing", { name: "<text>" }), ...notes].join("\n"));
  }
  const isAsTyped = text && !built && matter === (typed.matter ?? "");
  const source = isAsTyped ? text : joinSource(matter, body);
  return { source, notes, origin, isFromJson: Boolean(built) };
}
