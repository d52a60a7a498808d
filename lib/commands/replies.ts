/** Fits an answer to Discord's messages. */
import type { Reply } from "../model/message.ts";
import { CODE, EVERYONE, idsIn, LINK, ROLE, USER, withoutCode } from "../text/markup.ts";
import { MESSAGE_LIMIT, split } from "../text/pages.ts";
import { embedText, fitEmbed } from "./embeds.ts";

/** The most users, and the most roles, that `allowed_mentions` takes. */
const PING_LIMIT = 100;

/** Each page may ping only those whom it mentions outside code. */
export function toPages({ text, embed, replyTo, pings, components, ...rest }: Reply): Reply[] {
  const embeds = embed ? fitEmbed(embed) : [];
  // The flag that hides previews would hide the embed too.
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

/** For the terminal, and where the bot may not embed. What an embed mentions still pings nobody. */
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

/** Turns an answer toward others: users to name at its head, and a message to reply to. */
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
