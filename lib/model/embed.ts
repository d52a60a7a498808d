/**
 * Embeds (Discord's rich message cards): their type as Discord's API has it, their limits, and
 * functions that go through their texts.
 */

export interface Embed {
  title?: string;
  description?: string;
  url?: string;
  color?: number;
  image?: { url: string };
  thumbnail?: { url: string };
  footer?: { text: string; icon_url?: string };
  author?: { name: string; url?: string; icon_url?: string };
  fields?: { name: string; value: string; inline?: boolean }[];
  timestamp?: string;
}

/**
 * An embed as the config or code may write it, with shorthands: the colour may be a name, and the
 * image, thumbnail, footer and author may each be a plain string.
 */
export interface WrittenEmbed
  extends Omit<Embed, "color" | "image" | "thumbnail" | "footer" | "author"> {
  color?: number | string;
  image?: Embed["image"] | string;
  thumbnail?: Embed["thumbnail"] | string;
  footer?: Embed["footer"] | string;
  author?: Embed["author"] | string;
}

/**
 * Discord's limits on an embed. All are numbers of characters, except `fields`, which is the number
 * of fields. The `title` limit also applies to the name of a field and of the author.
 */
export const EMBED_LIMITS = {
  title: 256,
  description: 4096,
  fields: 25,
  value: 1024,
  footer: 2048,
  url: 2048,
  total: 6000,
};

/**
 * How Discord treats a string in an embed. "markdown" (the description or a field's value) is fully
 * formatted. "title" (the title or a field's name) takes Markdown but can't show mentions. "plain"
 * (the footer or author) shows neither. "data" is a URL or the timestamp.
 */
type EmbedPart = "markdown" | "title" | "plain" | "data";

/** Returns a copy of the embed in which every string has been passed through `change`. */
export function mapEmbed(
  embed: Embed,
  change: (text: string, part: EmbedPart, path: PropertyKey[]) => string,
): Embed {
  function visit(value: unknown, path: PropertyKey[]): unknown {
    if (typeof value === "string") return change(value, partAt(path), path);
    if (Array.isArray(value)) return value.map((item, i) => visit(item, [...path, i]));
    if (typeof value !== "object" || !value) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, visit(item, [...path, key])]),
    );
  }
  return visit(embed, []) as Embed;
}

function partAt(path: PropertyKey[]): EmbedPart {
  const key = String(path.at(-1));
  if (key.endsWith("url") || key === "timestamp") return "data";
  if (path[0] === "footer" || path[0] === "author") return "plain";
  return key === "title" || key === "name" ? "title" : "markdown";
}

/** The strings that count toward Discord's total limit: all except the URLs and the timestamp. */
export function textsOf(embed: Embed): string[] {
  const texts: string[] = [];
  mapEmbed(embed, (text, part) => {
    if (part !== "data") texts.push(text);
    return text;
  });
  return texts;
}

/** Whether Discord accepts this text as the URL of an embed's link or image. */
export function isWebAddress(text: string): boolean {
  const sound = /^https?:\/\/[^\s<>"\\/][^\s<>"\\]*$/i.test(text) &&
    text.length <= EMBED_LIMITS.url;
  return sound && /^(?:\w(?:[\w-]{0,62})\.)+[a-z\d-]{1,63}$/.test(URL.parse(text)?.hostname ?? "");
}

/**
 * The value that a colour gets in the parsed config if the bot doesn't recognize what was written.
 * The colour is then left out, with a warning.
 */
export const UNKNOWN_COLOR = "unknown" as const;
