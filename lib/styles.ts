/** How help looks: a sheet in, the messages that show it out. */
import type { Reply } from "./command.ts";
import { escape } from "./markup.ts";
import type { Say } from "./messages.ts";
import { MESSAGE_LIMIT, split } from "./pages.ts";

/** What to show: Markdown paragraphs and lists, under a title. */
export interface Sheet {
  title: string;
  body: (string | Row[])[];
}

export interface Row {
  /** Plain text, to be shown as it must be typed. */
  usage: string;
  /** Markdown. */
  about: string;
}

/** Help of more messages than this comes a page at a time. */
const SENT_WHOLE = 3;
const FOOTER_LIMIT = 200;

function quote({ title, body }: Sheet): string {
  const lines = body.flatMap((block) =>
    typeof block === "string"
      ? block
      : block.map(({ usage, about }) => `- ${escape(usage)}${about && ` - ${about}`}`)
  );
  return `> ${[`**${title}**`, ...lines].join("\n").replaceAll("\n", "\n> ")}`;
}

/** `request` is what was typed to get this sheet, less any page number. */
export function render(sheet: Sheet, say: Say, request: string, wanted?: number): Reply[] {
  const text = quote(sheet);
  const whole = text.length <= SENT_WHOLE * MESSAGE_LIMIT ? split(text) : [];
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return whole.map((text) => ({ text }));
  }
  const pages = split(text, MESSAGE_LIMIT - FOOTER_LIMIT - 1);
  const page = Math.min(wanted ?? 1, pages.length);
  const next = say("nextPage", { request: escape(`${request} ${page + 1}`) });
  const footer = say("page", { page, pages: pages.length }) +
    (page < pages.length ? `\n${next}` : "");
  return [{ text: `${pages[page - 1]}\n${split(footer, FOOTER_LIMIT)[0]}` }];
}
