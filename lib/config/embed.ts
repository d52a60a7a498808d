/** The format of an embed. */
import * as z from "zod";
import { EMBED_LIMITS, isWebAddress, UNKNOWN_COLOR } from "../model/embed.ts";
import { readColor } from "../text/color.ts";
import { flag, words } from "./fields.ts";

const COLOR = 'Expected a colour, such as "#ff8800", "orange" or a number up to 16777215.';

export const UNKNOWN_COLOR_WARNING = `Is no colour that the bot knows, and is left out. ${COLOR}`;

/** A name that isn't known is no error. The embed is then sent without a colour, with a warning. */
export const colorSchema = z.union([z.string(), z.number()], COLOR)
  .refine(
    (written) => (readColor(written) ?? Infinity) <= 0xffffff || /^\p{L}/u.test(`${written}`),
    COLOR,
  ).transform((written) => readColor(written) ?? UNKNOWN_COLOR).optional();

const ADDRESS = "Expected a whole web address, such as https://example.org/a.png.";
// What a placeholder makes of an address is checked when it is filled.
const address = z.string().trim().refine(
  (url) => url.includes("%") && /^(%|https?:)/.test(url) || isWebAddress(url),
  ADDRESS,
);
const short = words.max(EMBED_LIMITS.title);
const icon_url = address.optional().describe("The address of its icon.");

/** An object, or its one required key as a plain string. */
function orText<T extends z.ZodObject>(
  key: string,
  object: T,
): z.ZodOptional<z.ZodType<z.output<T>, string | z.input<T>>> {
  const plain = object.shape[key].transform((text: string) => ({ [key]: text }));
  return z.union([plain, object], `Expected "text" or {"${key}": "text"}.`).optional();
}
const picture = orText("url", z.object({ url: address.describe("Its address.") }));

export const embedSchema = z.object({
  title: short.optional().describe("Shown in bold."),
  description: words.optional().describe("The embed's text. The response then goes above it."),
  url: address.optional().describe("What the title links to."),
  color: colorSchema.describe("A number, #rrggbb, a CSS name, blurple or greyple."),
  image: picture.describe("A large picture."),
  thumbnail: picture.describe("A small picture."),
  footer: orText(
    "text",
    z.object({ text: words.max(EMBED_LIMITS.footer).describe("Its text."), icon_url }),
  ).describe("The last line."),
  author: orText(
    "name",
    z.object({
      name: short.describe("The name."),
      url: address.optional().describe("What it links to."),
      icon_url,
    }),
  ).describe("The first line."),
  fields: z.array(z.object({
    name: short.describe("Its heading."),
    value: words.describe("Its text."),
    inline: flag("Lets it stand beside others."),
  })).max(EMBED_LIMITS.fields).optional().describe("Headed blocks of text."),
  // Any value loads, as it did before this key was known. A non-date gets a warning.
  timestamp: z.string().optional().catch("?").describe('A time, like "2030-01-31T18:00Z".'),
});

/** The keys that front matter also takes at its top. There, `description` is the line in help. */
export const LOOSE_KEYS = Object.keys(embedSchema.shape).filter((key) => key !== "description");
