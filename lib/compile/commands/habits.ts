/**
 * Warns about "habits": syntax in a response that works elsewhere but would be printed literally
 * here, such as other bots' placeholders, GitHub's Markdown, or emoji names like :smile:.
 */
import type { Kind } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Parameter, Path } from "../../model/command.ts";
import { linesBefore, LINK, withoutCode } from "../../text/markup.ts";

interface Place {
  kind: Kind | "markdown";
  parameters: Parameter[];
  /** The placeholders that this command does fill, without their `%`, such as "{author}". */
  slots: Set<string>;
}

const INSIDE = String.raw`\w{1,32}(?:[.:]\w{1,20}|\(\w{1,20}\))?|(?:random|choose):[^{}\n]{1,200}`;
/**
 * Matches other bots' placeholders: {user}, {{.User}}, %{user}, ${user}, $(user) and %user%. It
 * skips the braces in regular expressions and maths, such as a{2}, [a-z]{2} and x^{2}.
 */
const FOREIGN = new RegExp(
  String.raw`(?<![a-zA-Z\d\\%^\]]|[)}](?=\{\d))` +
    String.raw`(?:\{\{ ?\.(${INSIDE}) ?\}\}|[%$]?\{(${INSIDE})\}|\$\((${INSIDE})\)|%(${INSIDE})%)`,
  "g",
);
/** Markdown that GitHub renders but Discord shows as raw text, with the warning for each. */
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
/**
 * The only placeholders to warn about inside a URL: those for arguments, such as {args}, {0} and
 * %s. Other braces and percent signs may be a real part of the URL.
 */
const IN_LINK = /(?<![%\\])(?:[%$]?\{(?:args?|\d)\}|%s(?!\w))/g;

/**
 * Returns advice on what to write in place of another bot's placeholder. `inside` is the text
 * between its delimiters, such as "user.name". Returns undefined if that isn't a known placeholder,
 * so that ordinary text in braces gets no warning.
 */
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

/**
 * Warns once about each habit in `text`, ignoring Markdown code. Returns the placeholders that it
 * warned about, so that the caller doesn't report them a second time.
 */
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
