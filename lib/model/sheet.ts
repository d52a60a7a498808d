/** The content of a page of help. A help style, such as "table", later decides how it looks. */

/** One page of help. Each item of `body` is either a Markdown paragraph or a list of rows. */
export interface Sheet {
  title: string;
  body: (string | Row[])[];
}

export interface Row {
  /**
   * What a user has to type, as plain text and not Markdown. `name` leaves out the command's
   * parameters, and `usage` includes them.
   */
  name: string;
  usage?: string;
  /** The description shown beside the name, in Markdown. */
  about: string;
}

export const STYLE_NAMES = ["quote", "table", "minimal", "embed"] as const;
export type StyleName = typeof STYLE_NAMES[number];
