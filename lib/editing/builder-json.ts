/**
 * Converts a message in Discord's JSON format, as embed builder websites produce it, into the
 * settings and body of a Markdown command.
 */
import { LOOSE_KEYS } from "../config/embed.ts";

interface Built {
  /** The settings to put in the command's front matter. */
  settings: Record<string, unknown>;
  body: string;
  /** The JSON keys that a Markdown command can't express, and that were therefore left out. */
  lost: string[];
}

/**
 * A zero-width space, for text that must look empty. Discord refuses an embed field with an empty
 * name or value. And if an embed has no description, the bot moves the command's body into it.
 */
const BLANK = "\u200b";
const OF_MESSAGE = /^(?:content|embeds?)$/;

/**
 * A reviver for JSON.parse that drops unwanted values. Builders write null, "" or [] for whatever
 * is not set, and add keys for their own use, such as `id`.
 */
function withoutEmpty(key: string, value: unknown): unknown {
  if (/^(?:id|type|proxy_\w+|width|height)$/.test(key)) return;
  // Keep a completely blank field, as {}, because people use blank fields as spacers.
  if (key === "fields" && Array.isArray(value) && value.length) return Array.from(value, Object);
  if (Array.isArray(value)) value = value.filter(Boolean);
  if (typeof value === "object") return Object.keys(value ?? {}).length ? value : undefined;
  const isBlank = typeof value === "string" && !value.trim();
  return isBlank || value === false || key === "flags" && !value ? undefined : value;
}

/**
 * Converts `text` if it is a builder's JSON. Returns "broken" if it looks like a message but is
 * invalid, "other" for JSON that is not a message, and undefined for ordinary text.
 */
export function readBuilderJson(text: string): Built | "broken" | "other" | undefined {
  if (!/^\{\s*["“]/.test(text)) return;
  let [keys, json]: [string[], Record<string, unknown>] = [[], {}];
  try {
    [keys, json] = [Object.keys(JSON.parse(text)), JSON.parse(text, withoutEmpty) ?? {}];
  } catch {
    return /["“](?:content|embeds?)["”]\s*:/.test(text) ? "broken" : undefined;
  }
  // `checks` is an attempt to restrict who may use the command. Converting would drop it and leave
  // the command public. Left as plain text, it is later reported as a broken restriction.
  if (keys.includes("checks")) return "other";
  if (!keys.some((key) => OF_MESSAGE.test(key))) {
    if (!json.title && !json.description) return "other";
    json = { embed: json };
  }
  const { content = "", embed, embeds = [], ...rest } = json;
  const [first, ...more] = [embed, embeds].flat().filter(Boolean);
  const { description, ...settings } = Object(first);
  if (typeof content !== "string" || typeof (description ?? "") !== "string") return "broken";
  const foreign = Object.keys(settings).filter((key) => !LOOSE_KEYS.includes(key));
  const lost = [...Object.keys(rest), ...more.map((_, i) => `embeds[${i + 1}]`), ...foreign];
  if (!first) return { settings, body: content, lost };

  for (const key of foreign) delete settings[key];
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
  else if (Object.keys(settings).every((key) => key === "timestamp")) settings.embed = {};
  return { settings, body: content || (description ?? ""), lost };
}
