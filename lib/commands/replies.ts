/**
 * Turns an answer into messages that Discord accepts: splits long text and embeds into "pages" of
 * one message each, and limits who each message may ping.
 */
import type { Reply } from "../model/message.ts";
import { CODE, EVERYONE, idsIn, LINK, ROLE, USER, withoutCode } from "../text/markup.ts";
import { MESSAGE_LIMIT, split } from "../text/pages.ts";
import { embedText, fitEmbed } from "./embeds.ts";

/** Discord's `allowed_mentions` accepts at most this many users, and as many roles. */
const PING_LIMIT = 100;

/**
 * Splits a reply into pages that each fit one message. Of the users and roles that the reply may
 * ping, each page keeps only those that its own text mentions outside Markdown code.
 */
export function toPages({ text, embed, replyTo, pings, components, ...rest }: Reply): Reply[] {
  const embeds = embed ? fitEmbed(embed) : [];
  // Discord's flag for hiding link previews would hide our own embed too. So when there is an
  // embed, previews are turned off by writing each link as <link>.
  const shown = embeds.length && rest.linkPreviews === false ? bracketLinks(text) : text;
  const pages: Reply[] = split(shown.trim()).map((text) => ({ text }));
  for (const [i, embed] of embeds.entries()) {
    if (i === 0 && pages.length) pages[pages.length - 1].embed = embed;
    else pages.push({ text: "", embed });
  }
  return pages.map((page, i) => ({
    ...rest,
    ...page,
    replyTo: i === 0 ? replyTo : undefined,
    components: i === pages.length - 1 ? components : undefined,
    pings: pings && pingsIn(withoutCode(page.text), pings),
  }));
}

function pingsIn(
  text: string,
  { users, roles, everyone }: NonNullable<Reply["pings"]>,
): Reply["pings"] {
  const allowed = (mention: RegExp, among: string[]): string[] =>
    [...new Set(idsIn(text, mention))].filter((id) => among.includes(id)).slice(0, PING_LIMIT);
  return {
    users: allowed(USER, users),
    roles: allowed(ROLE, roles),
    everyone: everyone && text.search(EVERYONE) >= 0,
  };
}

const BARE_LINK = new RegExp(
  `${CODE.source}|<${LINK.source}>|(${LINK.source}(?<![.,:;!?*_~]))`,
  "g",
);

function bracketLinks(text: string): string {
  return text.replace(BARE_LINK, (kept, link?: string) => link ? `<${link}>` : kept);
}

export const refusal = (text: string): Reply[] =>
  toPages({ text, replyTo: "question", delivery: "refusal" });

/**
 * Rewrites a reply's embed as plain text, for the terminal and for channels where the bot may not
 * send embeds. A mention inside an embed never pings, and moving it into the text must not change
 * that.
 */
export function withoutEmbed(reply: Reply): Reply[] {
  const { text, embed, pings } = reply;
  if (!embed) return [reply];
  const shown = embedText(embed);
  const everyone = Boolean(pings?.everyone) && shown.search(EVERYONE) < 0;
  return toPages({
    ...reply,
    text: `${text}\n${shown}`,
    embed: undefined,
    linkPreviews: false,
    pings: pings && { ...pings, everyone },
  });
}

/**
 * Addresses an answer to other people, as for "!rules @Ann": mentions `users` at its start, and
 * makes it a Discord reply to the message `replyTo`. Refusals, direct messages and private answers
 * are left unchanged.
 */
export function addressTo(replies: Reply[], users: string[], replyTo?: Reply["replyTo"]): Reply[] {
  const [first, ...more] = replies;
  if (!first || first.delivery) return replies;
  const named = [...new Set(users)].slice(0, PING_LIMIT / 2);
  const head = named.map((id) => `<@${id}>`).join(" ");
  const pings = {
    roles: [],
    everyone: false,
    ...first.pings,
    users: [...new Set([...named, ...first.pings?.users ?? []])].slice(0, PING_LIMIT),
  };
  const directed = replyTo && { replyTo };
  if (first.text.startsWith(head) && named.every((id) => first.pings?.users.includes(id))) {
    return [{ ...first, ...directed }, ...more];
  }
  const text = `${head}\n${first.text}`.trim();
  if (text.length <= MESSAGE_LIMIT) {
    return [{ ...first, ...directed, text, pings }, ...more];
  }
  return [
    { text: head, pings: { users: named, roles: [], everyone: false }, ...directed },
    ...replies,
  ];
}
