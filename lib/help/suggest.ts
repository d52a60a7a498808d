/** What the bot offers to someone who missed a command. */
import { spell } from "../commands/prefixes.ts";
import { LIMITS } from "../config/limits.ts";
import type { Command } from "../model/command.ts";
import { joinList } from "../model/phrases.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { nearNames } from "./search.ts";
import type { View } from "./view.ts";

const MOST_NEAR = 3;
const MOST_OF_GROUP = 15;

function namesOf({ spelling }: View, commands: Command[]): string[] {
  const distinct = Map.groupBy(commands, ({ key }) => key).values();
  return Array.from(distinct, ([command]) => escape(spell(command, spelling)));
}

export function didYouMeanCommand(view: View, commands: Command[]): string | undefined {
  const names = namesOf(view, commands.slice(0, 20)).slice(0, MOST_NEAR);
  return names.length
    ? view.say("suggestion", { names: joinList(names, view.say, "or") })
    : undefined;
}

/** For what followed a prefix: the commands of its group, or the nearest. Else nothing. */
export function suggestion(view: View, text: string): string | undefined {
  const typed = fold(text);
  const subject = text.slice(0, LIMITS.trigger).replace(/(?<![?!.])[?!.]+$/, "");
  const start = `${fold(subject)} `;
  const group = view.commands.filter(({ key, unlisted }) => !unlisted && key.startsWith(start));
  if (group.length < 2) {
    return didYouMeanCommand(view, group.length ? group : nearNames(view, typed));
  }
  const count = group.length - MOST_OF_GROUP;
  return [
    `**${view.say("groupTitle", { subject: escape(subject) })}**`,
    ...namesOf(view, group.slice(0, MOST_OF_GROUP)).map((name) => `- ${name}`),
    ...count > 0 ? [view.say("andMore", { count })] : [],
  ].join("\n");
}
