/** Warns of what works elsewhere and is printed as it is here, such as other bots' placeholders. */
import type { Kind } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Parameter, Path } from "../../model/command.ts";
import { linesBefore, LINK, withoutCode } from "../../text/markup.ts";

interface Place {
  kind: Kind | "markdown";
  parameters: Parameter[];
  /** What the command does fill. */
  slots: Set<string>;
}

const INSIDE = String.raw`\w{1,32}(?:[.:]\w{1,20}|\(\w{1,20}\))?|(?:random|choose):[^{}\n]{1,200}`;
/** {user}, {{.User}}, %{user}, ${user}, $(user) and %user%. a{2}, [a-z]{2} and x^{2} are none. */
const FOREIGN = new RegExp(
  String.raw`(?<![a-zA-Z\d\\%^\]]|[)}](?=\{\d))` +
    String.raw`(?:\{\{ ?\.(${INSIDE}) ?\}\}|[%$]?\{(${INSIDE})\}|\$\((${INSIDE})\)|%(${INSIDE})%)`,
  "g",
);
/** Markdown that GitHub's preview renders, and Discord shows as it is. */
const NOT_RENDERED: [RegExp, string][] = [
  [
    /(?<!\S)!\[[^[\]\n]*\]\(/,
    'Discord shows no picture for ![…](…). Make its address the "image" of an embed.',
  ],
  [
    /^ {0,3}<!--/m,
    "Discord shows <!-- … --> to everyone. Remove it.",
  ],
];
const REFERENCE = /(?<=\])\[([^[\]\n]{1,100})\]/g;
const ADDRESS_BELOW = /^ {0,3}\[([^[\]\n]{1,100})\]: *<?https?:/gm;
/** A link may have braces or a percent sign of its own, so only these count in one. */
const IN_LINK = /(?<![%\\])(?:[%$]?\{(?:args?|\d)\}|%s(?!\w))/g;

/** What to do instead. Nothing, for a word that no bot is known to fill. */
function adviceFor(inside: string, { kind, parameters }: Place): string | undefined {
  const [written, part = ""] = inside.split(/[.:()]/);
  const word = written.toLowerCase();
  const named = /name|nick|proper/i.test(part) || word === "username" ? ".name" : "";
  const own = parameters.find(({ name, slot }) => name === written && slot[0] === "{");
  if (own) return `Write %${own.slot}`;
  if (part && /^(random|choose)$/.test(word)) return 'List the answers under "random"';
  if (word === "touser") {
    const user = parameters.find(({ type }) => type === "user" || type === "mention");
    return user ? `Write %${user.slot}` : 'Add a parameter "who" of type "user", and write %{who}';
  }
  if (
    part && !named && !/^mention$/i.test(part) &&
    /^(user|author|member|server|guild|channel)$/.test(word)
  ) {
    return "Nothing here prints that. Remove it";
  }
  if (/^(user|username|author|member|sender|mention)$/.test(word)) return `Write %{author${named}}`;
  if (/^(server|guild)$/.test(word)) return "Write %{server}";
  if (word === "channel") return `Write %{channel${named}}`;
  if (!/^(args?|\d)$/.test(word)) return;
  const taken = parameters[Number(word)] ?? parameters.at(-1);
  if (taken) return `Write %${taken.slot}`;
  if (kind === "markdown") {
    return "Add parameters: [{name: args, type: text}] to the front matter, and write %{args}";
  }
  return kind === "typed"
    ? 'Add "parameters": [{"name": "args", "type": "text"}], and write %{args}'
    : 'Move the command to "startsWith", and write %s';
}

/** Warns once of each habit that is outside code, and returns the placeholders. */
export function checkHabits(
  text: string,
  place: Place,
  warn: (text: string, line: number) => void,
): Set<string> {
  const prose = withoutCode(text);
  for (const [pattern, warning] of NOT_RENDERED) {
    const at = prose.search(pattern);
    if (at >= 0) warn(warning, linesBefore(prose, at));
  }
  const labels = new Set(prose.matchAll(ADDRESS_BELOW).map(([, label]) => label.toLowerCase()));
  const use = prose.matchAll(REFERENCE).find(([, label]) => labels.has(label.toLowerCase()));
  if (use) {
    warn("Discord makes no link of […][…]. Write [text](address).", linesBefore(prose, use.index));
  }
  const found = new Set<string>();
  function check(whole: string, inside: string, at: number): void {
    if (found.has(whole) || whole[0] === "%" && place.slots.has(whole.slice(1))) return;
    const advice = adviceFor(inside, place);
    if (!advice) return;
    found.add(whole);
    const remedy = `${advice}, or put it in backticks if you mean it so.`;
    warn(`${whole} is no placeholder here. ${remedy}`, linesBefore(prose, at));
  }
  const outsideLinks = prose.replace(LINK, (link) => " ".repeat(link.length));
  for (const match of outsideLinks.matchAll(FOREIGN)) {
    check(match[0], match.slice(1).join(""), match.index);
  }
  for (const { 0: link, index } of prose.matchAll(LINK)) {
    for (const [whole] of link.matchAll(IN_LINK)) {
      check(whole, /\d/.exec(whole)?.[0] ?? "args", index);
    }
  }
  return found;
}

const SHORTCODE = /(?<![\w<:/]):([a-z][\w+-]*|100|[+-]1):(?!\w)/;

export function checkEmoji(text: string, path: Path, report: Report): void {
  if (!SHORTCODE.test(text)) return;
  const prose = withoutCode(text).replace(LINK, " ");
  const { 0: name, index = 0 } = SHORTCODE.exec(prose) ?? {};
  if (!name) return;
  const remedy = "Paste the emoji itself, or for one of the server's write <:name:ID>.";
  report(
    "warning",
    path,
    `Discord sends an emoji, not its name ${name}, and doesn't expand a bot's. ${remedy}`,
    linesBefore(prose, index),
  );
}
