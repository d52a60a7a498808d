/** A page of help, before a style decides how it looks. */

/** What to show: Markdown paragraphs and lists, under a title. */
export interface Sheet {
  title: string;
  body: (string | Row[])[];
}

export interface Row {
  /** Plain text, to be shown as it must be typed: without its parameters, and with them. */
  name: string;
  usage?: string;
  /** Markdown. */
  about: string;
}

export const STYLE_NAMES = ["quote", "table", "minimal", "embed"] as const;
export type StyleName = typeof STYLE_NAMES[number];
