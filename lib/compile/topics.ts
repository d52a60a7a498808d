/**
 * Turns the config's `helpTopics`, the help pages that the bot's owner writes, into a map from
 * normalized name to topic.
 */
import type { Report } from "../config/problems.ts";
import { RADIO_COMMANDS } from "../config/radio.ts";
import type { Config } from "../config/schema.ts";
import type { Topic } from "../model/catalog.ts";
import type { Sheet } from "../model/sheet.ts";
import { alphabetical, fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { atOnce } from "../text/steps.ts";
import { resolveAliases } from "./commands/aliases.ts";

type Typed = Parameters<NonNullable<Topic["page"]>>[0];

export function compileTopics(config: Config, report: Report): Map<string, Topic> {
  // Keep only the entries of `commands` that are strings. A config from the original CadenceBot
  // also lists its radio commands there, which this bot ignores and so doesn't validate.
  const triggers = new Map(
    Object.entries(config.commands).filter((entry): entry is [string, string] =>
      typeof entry[1] === "string"
    ),
  );
  const expand = (line: string, typed: Typed): string =>
    line.replace(/%(%?)(friendly:)?(\w+)/g, (whole, escaped, friendly, key: string) => {
      const trigger = triggers.get(key);
      if (trigger === undefined) return whole;
      if (escaped) return whole.slice(1);
      const { friendlyName } = Object(config.commandDescriptions[key]);
      return friendly && typeof friendlyName === "string" && friendlyName || typed(trigger);
    });

  const written = Object.entries(config.helpTopics);
  if (!written.some(([name, topic]) => topic === "custom" || fold(name) === "other")) {
    written.push(["other", "custom"]);
  }
  if (config.help.sort) written.sort(([a], [b]) => alphabetical(a, b));
  const table = new Map(written.map(([name, topic]) => {
    const page = topic === "custom" ? undefined : topic;
    return [name, { path: ["helpTopics", name], alias: page?.alias, page }];
  }));

  const topics = new Map<string, Topic>();
  const built = atOnce(resolveAliases(table, (name, { path, page }, target?: Topic): Topic => {
    if (target) return { ...target, name, alias: true };
    if (!page) return { name, alias: false, offered: true };
    const { internalKey = "", subtitle, lines } = page;
    const key = [...triggers.keys()].find((key) => fold(key) === fold(internalKey.trim())) ??
      internalKey;
    const radio = RADIO_COMMANDS.includes(key);
    if (key && !radio && !triggers.has(key)) {
      const text = `"commands" has no "${key}". Use "help" or "helpTopic", or write a "title".`;
      report("error", [...path, "internalKey"], text);
    }
    const paragraphs = [...subtitle ? [subtitle] : [], ...lines.length ? ["", ...lines] : []];
    return {
      name,
      alias: false,
      offered: !radio,
      page(typed): Sheet & { about: string } {
        const trigger = triggers.get(key);
        const title = page.title ?? escape(trigger === undefined ? name : typed(trigger));
        const body = paragraphs.map((line) => expand(line, typed));
        return { title, body, about: subtitle ? body[0] : title };
      },
    };
  }, report));

  for (const topic of built) {
    const key = fold(topic.name.trim());
    if (key && !topics.has(key)) topics.set(key, topic);
    else {
      const text = "Can never be reached: its name is blank, or reads like another's. Rename it.";
      report("warning", ["helpTopics", topic.name], text);
    }
  }
  return topics;
}
