/** Fits an embed to Discord's limits, or writes it out as text. */
import { type Embed, EMBED_LIMITS, isWebAddress, textsOf } from "../model/embed.ts";
import { formatTime, readDate } from "../text/date.ts";
import { escape } from "../text/markup.ts";
import { split } from "../text/pages.ts";

/** A zero-width space. It stands in for a field's empty name or value, which Discord rejects. */
const BLANK = "\u200b";

function shortened(text = "", limit: number): string | undefined {
  const whole = text.trim().toWellFormed();
  if (whole.length <= limit) return whole || undefined;
  const characters = [...whole];
  return characters.length <= limit ? whole : `${characters.slice(0, limit - 1).join("")}…`;
}

const address = (url = ""): string | undefined => isWebAddress(url) ? url : undefined;

/**
 * Returns an embed's timestamp in the ISO 8601 form that Discord needs, or undefined if it is
 * missing, invalid or ambiguous (such as "01.02.2027").
 */
export function timeOf({ timestamp }: Embed): string | undefined {
  const { time, isAmbiguous } = readDate(`${timestamp}`);
  return isAmbiguous ? undefined : new Date(time).toJSON()?.match(/^\d{4}-.*/)?.[0];
}

/**
 * Splits an embed into as many embeds as Discord's limits require, each to be sent in its own
 * message. A long description or field value is split, other long texts are shortened, and a link
 * that is not a valid web address is dropped.
 */
export function fitEmbed(embed: Embed): Embed[] {
  const { url, color, author, footer, thumbnail, image, description = "", fields = [] } = embed;
  const pages: Embed[] = [{}];
  function add(part: Embed): void {
    const last = pages[pages.length - 1];
    const full = last.description && part.description ||
      last.fields?.length === EMBED_LIMITS.fields && part.fields ||
      [last, part].flatMap(textsOf).join("").length > EMBED_LIMITS.total;
    const fields = part.fields && { fields: [...last.fields ?? [], ...part.fields] };
    if (full) pages.push(part);
    else Object.assign(last, part, fields);
  }

  const name = shortened(author?.name, EMBED_LIMITS.title);
  if (name) {
    add({ author: { name, url: address(author?.url), icon_url: address(author?.icon_url) } });
  }
  const title = shortened(embed.title, EMBED_LIMITS.title);
  if (title) add({ title, url: address(url) });
  if (address(thumbnail?.url)) add({ thumbnail });
  for (const page of split(description.trim().toWellFormed(), EMBED_LIMITS.description)) {
    add({ description: page });
  }
  for (const { name, value = "", inline } of fields) {
    const [first = BLANK, ...more] = split(value.trim().toWellFormed(), EMBED_LIMITS.value);
    add({ fields: [{ name: shortened(name, EMBED_LIMITS.title) ?? BLANK, value: first, inline }] });
    for (const value of more) add({ fields: [{ name: BLANK, value, inline }] });
  }
  if (address(image?.url)) add({ image });
  const text = shortened(footer?.text, EMBED_LIMITS.footer);
  if (text) add({ footer: { text, icon_url: address(footer?.icon_url) } });
  const timestamp = timeOf(embed);
  if (timestamp && Object.keys(pages[0]).length) add({ timestamp });
  return pages.filter((page) => Object.keys(page).length).map((page) => ({ ...page, color }));
}

/** Writes everything that an embed shows as Markdown text, for use where an embed can't be sent. */
export function embedText(embed: Embed): string {
  const { author, title, url, description, fields = [], thumbnail, image, footer } = embed;
  const time = timeOf(embed);
  const line = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(" ");
  return [
    line(author && escape(author.name), author?.url, author?.icon_url),
    line(title && `**${title}**`, url),
    description,
    ...fields.map(({ name, value }) => `**${name}**\n${value}`),
    thumbnail?.url,
    image?.url,
    line(footer && escape(footer.text), footer?.icon_url, time && formatTime(Date.parse(time))),
  ].filter(Boolean).join("\n");
}
