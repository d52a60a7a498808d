/** Reads a message from an embed builder, which is JSON as Discord takes it. */
import { LOOSE_KEYS } from "../config/embed.ts";

export interface Built {
  /** For the front matter. */
  settings: Record<string, unknown>;
  body: string;
  /** The keys that have no place in Markdown. */
  lost: string[];
}

/** Discord refuses a field with nothing in it, and a body fills an embed with no description. */
const BLANK = "\u200b";
const OF_MESSAGE = /^(?:content|embeds?)$/;

/** Builders write null, "" and [] for what is not set, and add keys for their own use. */
function withoutEmpty(key: string, value: unknown): unknown {
  if (/^(?:id|type|proxy_\w+|width|height)$/.test(key)) return;
  // A field that is all blank is a spacer.
  if (key === "fields" && Array.isArray(value) && value.length) return Array.from(value, Object);
  if (Array.isArray(value)) value = value.filter(Boolean);
  if (typeof value === "object") return Object.keys(value ?? {}).length ? value : undefined;
  const isBlank = typeof value === "string" && !value.trim();
  return isBlank || value === false || key === "flags" && !value ? undefined : value;
}

/** "broken" is JSON that was meant as a message, and "other" is JSON of any other shape. */
export function readBuilderJson(text: string): Built | "broken" | "other" | undefined {
  if (!/^\{\s*["“]/.test(text)) return;
  let [keys, json]: [string[], Record<string, unknown>] = [[], {}];
  try {
    [keys, json] = [Object.keys(JSON.parse(text)), JSON.parse(text, withoutEmpty) ?? {}];
  } catch {
    return /["“](?:content|embeds?)["”]\s*:/.test(text) ? "broken" : undefined;
  }
  // If the JSON holds a restriction, it stays text, where it is then reported as a broken one.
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
