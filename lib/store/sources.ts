/** Makes a command's source from what an editor sent: a text, a builder's JSON, a picture. */
import { stringify } from "yaml";
import { LOOSE_KEYS } from "../config/embed.ts";
import { readMarkdown, splitSource } from "../config/markdown.ts";
import type { CommandFile } from "../config/read.ts";
import { toValue } from "../config/tree.ts";
import type { MessageInfo } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { escape } from "../text/markup.ts";
import { Refused } from "./database.ts";

/** Discord refuses a field with nothing in it, and a body fills an embed with no description. */
const BLANK = "\u200b";
const PICTURE = /^image\/(?:png|jpeg|gif|webp|avif)|\.(?:png|jpe?g|gif|webp|avif)$/i;

/** Finds these keys at the top of front matter, each with the lines that belong to it. */
const entriesOf = (keys: string[]): RegExp =>
  new RegExp(String.raw`^(?:${keys.join("|")})(?:[-_.]\w+)* *:.*\n(?:\n*(?:[ \t]|- ).*\n)*`, "gm");
const [IMAGE, PINGS, EMBED] = [["image"], ["pings"], ["embed", "colour", ...LOOSE_KEYS]].map(
  entriesOf,
);

const yamlOf = (settings: object): string => stringify(settings, { lineWidth: 0 });

/**
 * A text without front matter takes the settings of the source that it replaces, and no text at all
 * takes its body too. `notes` are for the confirmation.
 */
export function sourceOf(
  { text, attachments, replaces = "" }: Pick<MessageInfo, "text" | "attachments"> & {
    replaces?: string;
  },
  say: Say,
): { source: string; notes: string[] } {
  const [typed, old] = [`${text}\n`, replaces].map(splitSource);
  if (typed.body === undefined) return { source: `${text}\n`, notes: [] };
  let matter = typed.matter ?? old.matter ?? "";
  let body = (text ? typed.body : old.body ?? "").trim();
  const lost: string[] = [];
  const built = readBuilderJson(body, lost, say);
  if (built) [matter, body] = [matter.replace(EMBED, "") + built.matter, built.body];

  const hasImage = `${typed.matter ?? ""}${built?.matter ?? ""}`.search(IMAGE) >= 0;
  const picture = hasImage
    ? undefined
    : attachments.find(({ name, contentType = name }) => PICTURE.test(contentType));
  // Without its query, Discord keeps an attachment's address fresh.
  if (picture) matter = matter.replace(IMAGE, "") + yamlOf({ image: picture.url.split("?")[0] });
  lost.push(...attachments.filter((file) => file !== picture).map(({ name }) => name));

  const asTyped = !built && !picture && matter === (typed.matter ?? "") && text;
  return {
    source: asTyped || (matter || body.startsWith("---") ? `---\n${matter}---\n${body}` : body),
    notes: [
      ...picture ? [say("pictureKept")] : [],
      ...lost.length ? [say("notKept", { names: lost.map(escape).join(", ") })] : [],
    ],
  };
}

/** Builders write null, "" and [] for what is not set, and add keys for their own use. */
function withoutEmpty(key: string, value: unknown): unknown {
  if (/^(?:id|type|proxy_\w+|width|height)$/.test(key)) return;
  if (Array.isArray(value)) value = value.filter(Boolean);
  const empty = typeof value === "object" ? !Object.keys(value ?? {}).length : value === "";
  return empty || value === false ? undefined : value;
}

/** Nothing, if the text is no message in JSON. What has no place in Markdown is added to `lost`. */
function readBuilderJson(
  text: string,
  lost: string[],
  say: Say,
): { matter: string; body: string } | undefined {
  if (!/^\{\s*["“]/.test(text) || !/["“](?:content|embeds?)["”]\s*:/.test(text)) return;
  let message: Record<string, unknown>;
  try {
    const keys = Object.keys(JSON.parse(text));
    if (!keys.some((key) => /^(?:content|embeds?)$/.test(key))) return;
    message = JSON.parse(text, withoutEmpty) ?? {};
  } catch {
    throw new Refused(say("badJson"));
  }
  const { content = "", embed: only, embeds = [], ...rest } = message;
  const [first, ...more] = [only, embeds].flat().filter(Boolean);
  lost.push(...Object.keys(rest), ...more.map((_, i) => `embeds[${i + 1}]`));
  if (!first) return { matter: "", body: `${content}` };

  const { description, ...settings } = Object(first);
  for (const key of Object.keys(settings).filter((key) => !LOOSE_KEYS.includes(key))) {
    lost.push(key);
    delete settings[key];
  }
  if (typeof settings.color === "number") {
    settings.color = `#${settings.color.toString(16).padStart(6, "0")}`;
  }
  if (Array.isArray(settings.fields)) {
    settings.fields = settings.fields.map((field: object) => ({
      name: BLANK,
      value: BLANK,
      ...field,
    }));
  }
  if (content) settings.embed = { description: description ?? BLANK };
  else if (!Object.keys(settings).length) settings.embed = {};
  return { matter: yamlOf(settings), body: `${content || (description ?? "")}` };
}

/** A source as a file. There the config's `pings` would hold, and `true` would ping roles too. */
export function asFile(source: string): string {
  const read = (text: string): CommandFile => readMarkdown({ file: "", text }, "");
  const { definition = {}, tree, problems } = read(source);
  const { pings, format = "", random = [] } = definition;
  const text = random.map((each) => typeof each === "string" ? each : each.option).join(" ") +
    format;
  if (!(pings ? /<@&|@everyone|@here/ : /<@|@everyone|@here/).test(text)) return source;
  const { matter = "", body = "" } = splitSource(source);
  const withMatter = (matter: string): string => `---\n${matter}---\n${body.trim()}`;
  const plain = withMatter(`${matter.replace(PINGS, "")}pings: false\n`);
  // Front matter in braces, or indented, takes no more lines, and is written anew.
  const { definition: result, problems: { length } } = read(plain);
  if (result?.pings === false && length <= problems.length) return plain;
  return withMatter(yamlOf({ ...Object(toValue(tree)), pings: false }));
}
