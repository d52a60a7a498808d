/**
 * The `ban`, `unban` and `ban list` commands, and the import of the original CadenceBot's
 * bans.json. A ban only makes the bot ignore a user. It doesn't remove them from any server.
 */
import parseDuration from "parse-duration";
import { readBansFile } from "../compile/bans.ts";
import type { Compilation } from "../compile/commands/compilation.ts";
import type { Entry } from "../compile/commands/response.ts";
import { formatProblems } from "../config/problems.ts";
import type { Source } from "../config/read.ts";
import { type Ban, isAdministrator, isBanned } from "../model/catalog.ts";
import type { Context } from "../model/command.ts";
import { counted, duration } from "../model/phrases.ts";
import type { Bans } from "../store/bans.ts";
import { Refused } from "../store/faults.ts";
import { formatTime } from "../text/date.ts";
import { mentionWithId } from "../text/markup.ts";
import { withPrefix } from "../text/prefix.ts";
import { eventOf, type Host, logChange, withRefusals } from "./host.ts";
import { PAGE, pageOf } from "./show.ts";

interface Banning {
  host: Host;
  bans: Bans;
}

/**
 * Converts a duration such as "2 hours" or "for 1d 12h" to milliseconds. Returns NaN if any part of
 * the text is not understood.
 */
function readDuration(text: string): number {
  const parts = text.replace(/^for\s|,|\band\b/gi, " ").trim().split(/(?<=\p{L})\s*(?=\d)/u);
  const lengths = parts.map((part) =>
    /^\d{1,9}(?:\.\d+)?\s*[a-z]+$/i.test(part) && parseDuration(part) || NaN
  );
  return lengths.reduce((sum, length) => sum + length);
}

/**
 * A user's bans, both those made from chat and those in the config. Bans made from chat don't apply
 * to an administrator, or while `enableDynamicBans` is off.
 */
export function bansOf({ host, bans }: Banning, user: string): Ban[] | undefined {
  const { config, catalog } = host.current();
  if (!config.enableDynamicBans || isAdministrator(config, user, host.owners())) {
    return catalog.bans.get(user);
  }
  return bans.of(user).concat(catalog.bans.get(user) ?? []);
}

async function ban({ host, bans }: Banning, context: Context): Promise<string | undefined> {
  const { config, catalog: { say } } = host.current();
  const { user, duration: written } = context.args as { user: string; duration?: string };
  if (user === context.asker.id || isAdministrator(config, user, host.owners())) {
    throw new Refused(say("banAdministrator"));
  }
  const length = written ? readDuration(written) : config.defaultDynamicBanMs;
  if (Number.isNaN(length)) throw new Refused(say("badDuration"));
  const ban = { start: -Infinity, end: length > 0 ? Date.now() + length : Infinity };
  if (await bans.replace(user, [ban], eventOf(context)) === undefined) return;
  logChange(host, context.asker, `ban user ${user}`);
  const values = { user: `<@${user}>`, time: duration(length, say) };
  return say(length > 0 ? "bannedFor" : "bannedForGood", values);
}

async function unban({ host, bans }: Banning, context: Context): Promise<string | undefined> {
  const { catalog } = host.current();
  const id = String(context.args.user);
  const user = `<@${id}>`;
  const lifted = await bans.replace(id, [], eventOf(context));
  if (lifted === undefined) return;
  if (lifted) logChange(host, context.asker, `unban user ${id}`);
  const staysBanned = isBanned(catalog, id, Date.now());
  if (staysBanned) return catalog.say("bannedInConfig", { user });
  return catalog.say(lifted ? "unbanned" : "notBanned", { user });
}

/** `ban list`: lists the bans that are in force now, including those in the config. */
function list(banning: Banning, { args }: Context): string {
  const { config, catalog: { say } } = banning.host.current();
  const written = config.bannedUsers.map((ban) => typeof ban === "string" ? ban : ban.id);
  const lines = [...new Set([...banning.bans.users(), ...written])].flatMap((id) => {
    const begun = bansOf(banning, id)?.filter(({ start }) => start <= Date.now()) ?? [];
    const [user, end] = [mentionWithId(id), Math.max(...begun.map(({ end }) => end))];
    if (end < Date.now()) return [];
    // A permanent ban has no end date to show. Nor has a ban that ends after the year 275760, the
    // last that a Date can hold.
    if (!new Date(end).toJSON()) return `- ${user}`;
    return `- ${say("bannedUntil", { user, time: formatTime(end) })}`;
  });
  const { items, footer } = pageOf(lines, args.page, say);
  return items.length ? [say("bans"), ...items, ...footer].join("\n") : say("noBans");
}

export function banCommands(
  banning: Banning,
  { config, say, prefixes: { list: [prefix] } }: Compilation,
): [string, Entry][] {
  if (!config.enableDynamicBans || config.administrator === false) return [];
  const shared = { checks: { ownerOnly: true }, replyOnly: true, slash: false };
  const user = { name: "user", type: "user" } as const;
  const trigger = config.dynamicBanPrefix ?? withPrefix(prefix, "ban");
  return [
    [trigger, {
      ...shared,
      path: ["dynamicBanPrefix"],
      description: say("banDescription"),
      parameters: [user, { name: "duration", type: "text", optional: true }],
      run: withRefusals(banning.host, (context) => ban(banning, context)),
    }],
    [config.dynamicUnbanPrefix ?? withPrefix(prefix, "unban"), {
      ...shared,
      path: ["dynamicUnbanPrefix"],
      description: say("unbanDescription"),
      parameters: [user],
      run: withRefusals(banning.host, (context) => unban(banning, context)),
    }],
    [`${trigger.trimEnd()} list`, {
      ...shared,
      path: ["enableDynamicBans"],
      description: say("bansDescription"),
      parameters: [PAGE],
      yieldsToConfig: true,
      onlyReads: true,
      run: (context) => list(banning, context),
    }],
  ];
}

export async function takeInBans({ host: { log }, bans }: Banning, source: Source): Promise<void> {
  if (await bans.hasTakenIn()) return;
  const { bans: written, problems } = readBansFile(source);
  formatProblems(problems).forEach(log);
  if (!written) {
    return log(`${source.file} has errors, so none of its bans apply. Fix it, and start again.`);
  }
  const count = await bans.takeIn(written);
  if (count) log(`Imported ${counted(count, "ban")} from ${source.file}, which is not read again.`);
}
