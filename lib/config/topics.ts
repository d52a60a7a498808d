/** Compiles `helpTopics`. */
import type { Topic } from "../catalog.ts";
import { fold } from "../fold.ts";
import { escape } from "../markup.ts";
import { resolveAliases } from "./aliases.ts";
import type { Report } from "./problems.ts";
import { RADIO_COMMANDS } from "./radio.ts";
import type { Config } from "./schema.ts";

export function compileTopics(config: Config, report: Report): Map<string, Topic> {
  const triggers = new Map<string, string>(Object.entries(config.commands));
  const expand = (line: string): string =>
    line.replace(/%(%?)(friendly:)?(\w+)/g, (whole, escaped, friendly, key: string) => {
      const trigger = triggers.get(key)?.trim();
      if (trigger === undefined) return whole;
      if (escaped) return whole.slice(1);
      return friendly && config.commandDescriptions[key]?.friendlyName || trigger;
    });

  const written = Object.entries(config.helpTopics);
  if (!written.some(([name, topic]) => topic === "custom" || fold(name) === "other")) {
    written.push(["other", "custom"]);
  }
  const table = new Map(written.map(([name, topic]) => {
    const page = topic === "custom" ? undefined : topic;
    return [name, { path: ["helpTopics", name], alias: page?.alias, page }];
  }));

  const topics = new Map<string, Topic>();
  const built = resolveAliases(table, (name, { path, page }, target?: Topic): Topic => {
    if (target) return { ...target, name, alias: true };
    if (!page) return { name, alias: false, offered: true };
    const { internalKey: key = "", subtitle, lines } = page;
    const radio = RADIO_COMMANDS.includes(key);
    if (key && !radio && !triggers.has(key)) {
      const text = `"commands" has no "${key}". Use "help" or "helpTopic", or write a "title".`;
      report("error", [...path, "internalKey"], text);
    }
    const title = page.title ?? escape(triggers.get(key)?.trim() ?? name);
    const body = [...subtitle ? [subtitle] : [], ...lines.length ? ["", ...lines] : []].map(expand);
    const about = subtitle ? body[0] : title;
    return { name, sheet: { title, body }, about, alias: false, offered: !radio };
  }, report);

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
