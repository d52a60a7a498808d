/** What help says. Every line about a command comes from that command's metadata. */
import type { Catalog, Topic } from "./lib/catalog.ts";
import { type Command, type Parameter, parametersOf, type Reply } from "./lib/command.ts";
import { fold } from "./lib/fold.ts";
import { escape } from "./lib/markup.ts";
import type { Say } from "./lib/messages.ts";
import { nearest } from "./lib/nearest.ts";
import { render, type Row, type Sheet } from "./lib/styles.ts";

/** "Cadence echo to <user> <text>" */
export function usage({ trigger, layout }: Command): string {
  const rest = layout.map((part) => typeof part === "string" ? part : signature(part)).join("");
  return `${trigger} ${rest}`.replace(/\s+/g, " ").trim();
}

/** "Prints a static response based on <user> and <text>." */
export function describe(command: Command, say: Say): string {
  const { description, response } = command;
  if (description !== undefined || response.type !== "text") return description ?? "";
  const names = parametersOf(command).map(({ name }) => escape(`<${name}>`));
  const kind = response.random ? "random" : "static";
  return names.length ? say(`${kind}BasedOn`, { parameters: list(names, say) }) : say(kind);
}

/** The generated section: `Cadence help other`. */
function textOnly({ config: { name }, listed, say }: Catalog): Sheet {
  const commands = listed.filter(({ response }) => response.type === "text");
  const count = commands.length;
  const intro = count > 1 ? "textOnlyMany" : count ? "textOnlyOne" : "textOnlyNone";
  return {
    title: say("textOnlyTitle", { name }),
    body: [say(intro, { name, count }), rows(commands, say)],
  };
}

function rows(commands: Command[], say: Say): Row[] {
  return commands.map((command) => ({ usage: usage(command), about: describe(command, say) }));
}

function signature({ name }: Parameter): string {
  return `<${name}>`;
}

function list(items: string[], say: Say): string {
  const last = items[items.length - 1];
  return items.length > 1 ? say("and", { first: items.slice(0, -1).join(", "), last }) : last;
}

/** What to type for help on a subject, or for the summary. */
function requestFor({ config: { commands } }: Catalog, subject = ""): string {
  return `${(subject ? commands.helpTopic : commands.help).trim()} ${subject}`.trim();
}

function summary(catalog: Catalog): Sheet {
  const { config: { name }, listed, say } = catalog;
  const topics = [...catalog.topics.values()].filter((topic) => topic.offered && !topic.alias);
  const section = topics.find(({ sheet }) => !sheet);
  const topicRows = topics.map((topic): Row => ({
    usage: requestFor(catalog, topic.name),
    about: topic.about ?? say("textOnlyTitle", { name }),
  }));
  const pointer = section && escape(requestFor(catalog, section.name));
  return {
    title: say("summaryTitle", { name }),
    body: [
      say("builtIn"),
      rows(listed.filter(({ response }) => response.type !== "text"), say),
      ...topicRows.length ? ["", say("topics"), topicRows] : [],
      ...pointer ? ["", say("textOnlyPointer", { request: pointer })] : [],
    ],
  };
}

function find(catalog: Catalog, subject: string): Sheet | undefined {
  if (!subject) return summary(catalog);
  const topic = catalog.topics.get(fold(subject));
  return topic && (topic.sheet ?? textOnly(catalog));
}

function notFound(catalog: Catalog, subject: string): string {
  const { say } = catalog;
  const offered = [...catalog.topics.values()].filter((topic) => topic.offered);
  const near = nearest(fold(subject), offered, ({ name }: Topic) => fold(name)).slice(0, 3);
  if (!near.length) return say("notFound", { request: escape(requestFor(catalog)) });
  return [say("didYouMean"), ...near.map(({ name }) => `- ${escape(requestFor(catalog, name))}`)]
    .join("\n");
}

/** Answers what follows the help trigger: nothing, a subject, a page number, or both. */
export function help(catalog: Catalog, query: string): Reply[] {
  const { say } = catalog;
  const whole = find(catalog, query);
  if (whole) return render(whole, say, requestFor(catalog, query));
  const number = /(?<!\S)\d{1,9}$/.exec(query);
  const subject = query.slice(0, number?.index).trim();
  const sheet = number && find(catalog, subject);
  if (sheet) return render(sheet, say, requestFor(catalog, subject), Math.max(+number[0], 1));
  return [{ text: notFound(catalog, subject) }];
}
