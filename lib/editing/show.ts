/** `!command show` and `!command list`, which display the commands that a server made in chat. */
import { failedCheck } from "../commands/checks.ts";
import { eachInSlices } from "../commands/waiting.ts";
import { overrulerOf } from "../compile/stored.ts";
import type { CodeAnswer, Context } from "../model/command.ts";
import type { Say } from "../model/sentences.ts";
import { currentVersion, type Version } from "../store/commands.ts";
import { latelyRemoved } from "../store/history.ts";
import { formatTime } from "../text/date.ts";
import { mentionWithId } from "../text/markup.ts";
import { errorLines, listedCategories, whySwitchedOff } from "./confirmation.ts";
import type { Host } from "./host.ts";
import { readName } from "./names.ts";
import { Server } from "./server.ts";

export const PAGE = { name: "page", type: "integer", min: 1, optional: true } as const;
const PER_PAGE = 30;

/** Returns the items on the `wanted` page, and a footer if the list has more than one page. */
export function pageOf<T>(all: T[], wanted: unknown, say: Say): { items: T[]; footer: string[] } {
  const pages = Math.max(Math.ceil(all.length / PER_PAGE), 1);
  const page = Math.min(Number(wanted ?? 1), pages);
  return {
    items: all.slice((page - 1) * PER_PAGE, page * PER_PAGE),
    footer: pages > 1 ? [say("page", { page, pages })] : [],
  };
}

/**
 * Formats a command's Markdown source so that Discord shows it exactly as it was typed. Normally
 * that is a code block. Code blocks can't be nested, so a source that contains one has its Markdown
 * characters escaped instead.
 */
export function showSource(source: string): string {
  if (!source.includes("```")) return `\`\`\`\n${source}\n\`\`\``;
  return source.replace(/[\\`*_~|<>[\]#:@-]|\.(?<=^ *\d+\.)/gm, "\\$&");
}

/** The source goes to the editor alone, unless they could post its answer in this channel. */
export function show(host: Host, { args, asker }: Context): Promise<CodeAnswer> {
  return host.db.read(() => {
    const server = new Server(host, asker.guildId);
    const { name, source, author, at } = server.find(readName(server, `${args.name}`));
    const stored = server.compile({ name, source });
    const [command] = stored.commands;
    const lines = [
      ...overrulerOf(server.catalog, name, server.id) ? [server.say("overruled")] : [],
      ...whySwitchedOff(server, stored),
      server.about("lastChanged", name, { user: mentionWithId(author), time: formatTime(at) }),
      showSource(source),
    ];
    const mayRun = command && !command.disabled && !failedCheck(command.checks, asker);
    return { text: lines.join("\n"), private: !mayRun };
  });
}

export function list(host: Host, { args, asker }: Context): Promise<string> {
  return host.db.read(async () => {
    const server = new Server(host, asker.guildId);
    const { db, id, say } = server;
    const namesOf = (versions: Version[]): { names: string } => ({
      names: versions.map(({ name }) => server.shown(name)).join(", "),
    });
    const { items, footer } = pageOf(server.keys, args.page, say);
    const versions = items.flatMap(([key]) => currentVersion(db, id, key) ?? []);
    const removed = latelyRemoved(db, id).slice(0, 10);
    const switchedOff: string[] = [];
    let needsCategories = false;
    await eachInSlices(versions, (version) => {
      const { problems, unlistedCategory } = server.compile(version);
      const [why] = errorLines(problems);
      if (unlistedCategory) needsCategories = true;
      if (why) switchedOff.push(server.about("closedInList", version.name), why);
    });
    const overruled = versions.filter(({ name }) => overrulerOf(server.catalog, name, id));
    return [
      versions.length ? say("ownCommands", namesOf(versions)) : say("noOwnCommands"),
      ...overruled.length ? [say("overruledInList", namesOf(overruled))] : [],
      ...switchedOff,
      ...needsCategories ? [listedCategories(server)] : [],
      ...footer,
      ...removed.length ? [say("latelyRemoved", namesOf(removed))] : [],
    ].join("\n");
  });
}
