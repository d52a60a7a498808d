/**
 * Decides what the help command says. Every line about a command is generated from that command's
 * definition. A page is built as a `Sheet` (a title, text and lists) from a `View` (the commands
 * that the person asking may see), and lib/help/render.ts then lays it out.
 */
import { spell } from "./lib/commands/prefixes.ts";
import { inSlices, oneAtATime } from "./lib/commands/waiting.ts";
import { controls } from "./lib/help/controls.ts";
import {
  categoriesOf,
  type Found,
  type HelpRequest,
  nearSubjects,
  readRequest,
  requestByName,
  requestFor,
  topicsOf,
} from "./lib/help/lookup.ts";
import { render } from "./lib/help/render.ts";
import { asShown, type View } from "./lib/help/view.ts";
import type { Topic } from "./lib/model/catalog.ts";
import { type Category, type Command, type Parameter, parametersOf } from "./lib/model/command.ts";
import { UNKNOWN_COLOR } from "./lib/model/embed.ts";
import type { Reply, Spelling } from "./lib/model/message.ts";
import { describeCheck, describeParameter, duration, joinList } from "./lib/model/phrases.ts";
import type { Say } from "./lib/model/sentences.ts";
import type { Row, Sheet } from "./lib/model/sheet.ts";
import { escape } from "./lib/text/markup.ts";
import { split } from "./lib/text/pages.ts";
import { atOnce, type Steps } from "./lib/text/steps.ts";

/** Shows how to type a command, such as "Cadence echo to <user> <text>". */
export function usage(command: Command, spelling: Spelling = { mention: "" }): string {
  const rest = command.layout.map((part) => typeof part === "string" ? part : signature(part));
  return `${spell(command, spelling)} ${rest.join("")}`.replace(/\s+/g, " ").trim();
}

/**
 * Returns a command's description. A command that answers with text and has no description gets a
 * generated one, such as "Prints a static response based on <user> and <text>."
 */
export function describe(command: Command, say: Say): string {
  const { description, response } = command;
  if (description !== undefined || response.type !== "text") return description ?? "";
  const names = parametersOf(command).map(({ name }) => escape(`<${name}>`));
  const kind = response.random ? "random" : "static";
  return names.length ? say(`${kind}BasedOn`, { parameters: joinList(names, say) }) : say(kind);
}

/**
 * Builds the Text-only section, the page that lists the commands which answer with text from the
 * config. By default it is shown by `Cadence help other`.
 */
export function textOnly(view: View): Sheet {
  const { say } = view;
  const name = escape(view.config.name);
  const commands = view.commands.filter(({ response, unlisted }) =>
    response.type === "text" && !unlisted
  );
  const count = commands.length;
  const intro = count > 1 ? "textOnlyMany" : count ? "textOnlyOne" : "textOnlyNone";
  return {
    title: say("textOnlyTitle", { name }),
    body: [say(intro, { name, count }), rows(view, commands)],
  };
}

function rows(view: View, commands: Command[]): Row[] {
  const { spelling, say } = view;
  return commands.map((command) => ({
    name: spell(command, spelling),
    usage: usage(command, spelling),
    about: describe(asShown(view, command), say),
  }));
}

/** Writes a parameter as help shows it: `<required>`, `[optional]`, `[name=default]`, `<many…>`. */
export function signature({ name, optional, many, default: fallback = "" }: Parameter): string {
  const inside = `${name}${many ? "…" : ""}${fallback === "" ? "" : `=${fallback}`}`;
  return optional ? `[${inside}]` : `<${inside}>`;
}

/** A list under its heading, or nothing if it is empty. */
const listUnder = (heading: string, rows: Row[]): Sheet["body"] =>
  rows.length ? ["", heading, rows] : [];

/** With more commands than this, `namesLine` gives up early: the names can't fit in one message. */
const MOST_NAMED = 1000;

/** A line that names the text-only commands which are in no category. */
function namesLine({ commands, spelling, say }: View): string[] {
  const loose = commands.filter(({ response, category, target }) =>
    response.type === "text" && !category && !target
  );
  if (!loose.length || loose.length > MOST_NAMED) return [];
  const names = new Set(loose.map((command) => escape(spell(command, spelling))));
  return ["", say("commandNames", { names: [...names].join(", ") })];
}

function summary(view: View, names: string[] = []): Sheet {
  const { say, typed } = view;
  const name = escape(view.config.name);
  const topics = topicsOf(view);
  const section = topics.find(({ page }) => !page);
  const topicRows = topics.map((topic): Row => ({
    name: requestFor(view, topic.name),
    about: topic.page?.(typed).about ?? say("textOnlyTitle", { name }),
  }));
  const categoryRows = [...categoriesOf(view)].map(([{ name, description = "" }, { length }]) => ({
    name: requestFor(view, name),
    about: `${description} ${say(length > 1 ? "countMany" : "countOne", { count: length })}`.trim(),
  }));
  const pointer = section && escape(requestFor(view, section.name));
  return {
    title: say("summaryTitle", { name }),
    body: [
      ...view.config.description ? [view.config.description, ""] : [],
      say("builtIn"),
      rows(view, view.commands.filter(({ response }) => response.type !== "text")),
      ...names,
      ...listUnder(say("categories"), categoryRows),
      ...listUnder(say("topics"), topicRows),
      ...pointer ? ["", say("textOnlyPointer", { request: pointer })] : [],
    ],
  };
}

function commandSheet(view: View, command: Command): Sheet {
  const { commands, spelling, say } = view;
  const { help, category, checks, cooldown, target = command } = command;
  const aliases = commands
    .filter((other) => other !== command && (other.target ?? other) === target)
    .map((alias) => escape(spell(alias, spelling)));
  const parameters = parametersOf(command).map((parameter) => {
    const { description } = parameter;
    const about = `${describeParameter(parameter, say)}${description ? ` - ${description}` : ""}`;
    return `- ${escape(signature(parameter))}: ${about}`;
  });
  const needs = new Set(checks.map((check) => describeCheck(check, say)));
  const facts = [
    ...parameters,
    category && say("inCategory", { name: escape(category.name) }),
    aliases.length > 0 && say("aliases", { names: aliases.join(", ") }),
    needs.size > 0 && say("needs", { needs: [...needs].join("; ") }),
    cooldown && say("cooldown", {
      rate: cooldown.rate,
      per: duration(cooldown.per * 1000, say),
      bucket: say(`${cooldown.bucket}Bucket`),
    }),
    cooldown?.exempt &&
    say("exempt", {
      needs: joinList(cooldown.exempt.map((check) => describeCheck(check, say)), say),
    }),
  ];
  const paragraphs = [
    describe(asShown(view, command), say),
    help,
    facts.filter(Boolean).join("\n"),
  ];
  return {
    title: escape(usage(command, spelling)),
    body: [paragraphs.filter(Boolean).join("\n\n")],
  };
}

function categorySheet(view: View, { name, description }: Category, members: Command[]): Sheet {
  return { title: escape(name), body: [...description ? [description] : [], rows(view, members)] };
}

const topicSheet = (view: View, { page }: Topic): Sheet => page?.(view.typed) ?? textOnly(view);

/**
 * Builds the page for a name that was found. If a topic and a command share the name, only the
 * topic is shown. A category with that name is always added below, because the summary tells people
 * to type that name to see the category.
 */
function foundSheet(view: View, subject: string, { topic, exact, group, category }: Found): Sheet {
  const sheets = topic ? [topicSheet(view, topic)] : exact.map((each) => commandSheet(view, each));
  if (!topic && exact.length) {
    sheets.at(-1)?.body.push(...listUnder(view.say("seeAlso"), rows(view, group)));
  }
  if (category) sheets.push(categorySheet(view, category, categoriesOf(view).get(category) ?? []));
  if (!sheets.length) {
    return {
      title: view.say("groupTitle", { subject: escape(subject) }),
      body: [rows(view, group)],
    };
  }
  const [first, ...more] = sheets;
  const rest = more.flatMap(({ title, body }) => ["", `**${title}**`, ...body]);
  return { title: first.title, body: [...first.body, ...rest] };
}

function sheetFor(view: View, { subject, found, matches }: HelpRequest): Sheet {
  if (!matches) return found ? foundSheet(view, subject, found) : summary(view);
  return {
    title: view.say("searchTitle", { subject: escape(subject) }),
    body: [rows(view, matches)],
  };
}

/**
 * Builds all of help: the summary, and a page for each topic, category and command. Aliases share
 * the page of their command.
 */
export function allSheets(view: View): Sheet[] {
  const families = Map.groupBy(view.commands, (command) => command.target ?? command);
  return [
    summary(view),
    ...topicsOf(view).map((topic) => topicSheet(view, topic)),
    ...Array.from(categoriesOf(view), (entry) => categorySheet(view, ...entry)),
    ...Array.from(
      families.values(),
      (commands) =>
        commandSheet({ ...view, commands }, commands.find((c) => !c.target) ?? commands[0]),
    ),
  ];
}

function notFound(view: View, subject: string): string {
  const near = nearSubjects(view, subject).map((name) => `- ${escape(requestFor(view, name))}`);
  if (near.length) return [view.say("didYouMean"), ...near].join("\n");
  return view.say("notFound", { request: escape(requestFor(view)) });
}

/**
 * Returns the replies to a help request. `query` is the text after the help command. It may be
 * empty, or hold a subject, a page number or both, as in "music 2".
 */
export const help = (view: View, query: string): Reply[] =>
  atOnce(layOut(view, query, atOnce(readRequest(view, query))));

/** Layouts that ran side by side would all be slow, and none could reuse the pages of another. */
const layouts = oneAtATime();

/** Like `help`, but pauses in a long search or layout, so that other messages can be answered. */
export async function helpInSlices(view: View, query: string): Promise<Reply[]> {
  const request = await inSlices(readRequest(view, query));
  return layouts(() => inSlices(layOut(view, query, request)));
}

function* layOut(view: View, query: string, request?: HelpRequest): Steps<Reply[]> {
  const { config: { name: botName, help: { style, dm, dmThreshold } }, say } = view;
  const color = view.config.help.color === UNKNOWN_COLOR ? undefined : view.config.help.color;
  if (!request) return split(notFound(view, query)).map((text) => ({ text }));
  const { subject, page: wanted } = request;
  // Whether this help depends on the server's own commands or prefixes. Neither works in a direct
  // message, so if help is sent by DM, further pages must be asked for in the server.
  const onlyHere = view.index.layers.length > 1 || view.index.guilds.has(view.asker.guildId ?? "");

  // Builds the sentence that says what to type for another page. That is usually "help item 2". If
  // "item 2" is itself a name, or this is a search, in which "2" could be a word to look for, it is
  // "help item 2/6" instead, which is read as a page number.
  const askFor = (page: number, pages: number): string => {
    const plain = `${subject} ${page}`.trim();
    const clear = !request.matches && requestByName({ ...view, page: undefined }, plain)?.page;
    const typed = escape(requestFor(view, clear ? plain : `${plain}/${pages}`));
    return say(dm && onlyHere ? "nextPageInServer" : "nextPage", { request: typed });
  };
  const layout = { style, botName, say, wanted, askFor };
  const named = subject ? undefined : yield* render(summary(view, namesLine(view)), layout);
  const fits = named?.pages === 1 && named.texts.length === 1 &&
    (dm !== "auto" || named.texts[0].length <= dmThreshold);
  const { texts, page, pages } = fits ? named : yield* render(sheetFor(view, request), layout);
  const byDm = dm === "auto" ? texts.join("").length > dmThreshold : dm;
  const replies = texts.map((text): Reply => ({
    ...style === "embed" ? { text: "", embed: { description: text, color } } : { text },
    delivery: byDm ? "dm" : undefined,
  }));
  if (view.slash && !(byDm && onlyHere)) {
    replies[replies.length - 1].components = controls(view, { subject, page, pages });
  }
  return replies;
}
