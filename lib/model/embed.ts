/** An embed, in Discord's own shape. */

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

/** As the config takes it: a colour may be a name, and a picture, footer or author a string. */
export interface WrittenEmbed
  extends Omit<Embed, "color" | "image" | "thumbnail" | "footer" | "author"> {
  color?: number | string;
  image?: Embed["image"] | string;
  thumbnail?: Embed["thumbnail"] | string;
  footer?: Embed["footer"] | string;
  author?: Embed["author"] | string;
}

/** In characters, but `fields` in fields. `title` is also for the name of a field or an author. */
export const EMBED_LIMITS = {
  title: 256,
  description: 4096,
  fields: 25,
  value: 1024,
  footer: 2048,
  url: 2048,
  total: 6000,
};

/** What a text is: Markdown, a line in which Discord shows no mention, or an address or time. */
export type EmbedPart = "markdown" | "title" | "plain" | "data";

/** A copy, with each text passed through `change`. */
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

/** Every text but the addresses and the time, which is what Discord counts toward the total. */
export function textsOf(embed: Embed): string[] {
  const texts: string[] = [];
  mapEmbed(embed, (text, part) => {
    if (part !== "data") texts.push(text);
    return text;
  });
  return texts;
}

/** Whether Discord takes this as an embed's link or image. */
export function isWebAddress(text: string): boolean {
  const sound = /^https?:\/\/[^\s<>"\\/][^\s<>"\\]*$/i.test(text) &&
    text.length <= EMBED_LIMITS.url;
  return sound && /^(?:\w(?:[\w-]{0,62})\.)+[a-z\d-]{1,63}$/.test(URL.parse(text)?.hostname ?? "");
}

/** What the config has in place of a colour whose name the bot doesn't know. */
export const UNKNOWN_COLOR = "unknown" as const;
