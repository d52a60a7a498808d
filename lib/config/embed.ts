/** The schema for a Discord embed, as it is written in the config or in a Markdown command. */
import * as z from "zod";
import { EMBED_LIMITS, isWebAddress, UNKNOWN_COLOR } from "../model/embed.ts";
import { readColor } from "../text/color.ts";
import { flag, words } from "./fields.ts";

const COLOR = 'Expected a colour, such as "#ff8800", "orange" or a number up to 16777215.';

export const UNKNOWN_COLOR_WARNING = `Is no colour that the bot knows, and is left out. ${COLOR}`;

/**
 * A colour, as a name, a hex code or a number. An unknown name is not an error: the author gets a
 * warning, and the embed is sent without a colour.
 */
export const colorSchema = z.union([z.string(), z.number()], COLOR)
  .refine(
    (written) => (readColor(written) ?? Infinity) <= 0xffffff || /^\p{L}/u.test(`${written}`),
    COLOR,
  ).transform((written) => readColor(written) ?? UNKNOWN_COLOR).optional();

const ADDRESS = "Expected a whole web address, such as https://example.org/a.png.";
// An address with a placeholder, such as "%{link}", can't be fully validated yet. It is checked
// when the placeholder is filled in.
const address = z.string().trim().refine(
  (url) => url.includes("%") && /^(%|https?:)/.test(url) || isWebAddress(url),
  ADDRESS,
);
const short = words.max(EMBED_LIMITS.title);
const icon_url = address.optional().describe("The address of its icon.");

/**
 * Accepts either the object or, as a shorthand, a string that is the value of its `key`. For
 * example, `"footer": "Hi"` means `"footer": {"text": "Hi"}`.
 */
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
  // Accept any value, so that a config written for a release without this key still loads. A value
  // that is not a date gets a warning later.
  timestamp: z.string().optional().catch("?").describe('A time, like "2030-01-31T18:00Z".'),
});

/**
 * The embed keys that a Markdown command may also write at the top level of its front matter,
 * outside `embed`. `description` is left out, because there it means the command's line in help.
 */
export const LOOSE_KEYS = Object.keys(embedSchema.shape).filter((key) => key !== "description");
