/** Bans made in chat, and those taken in from CadenceBot's bans.json. */
import parseDuration from "parse-duration";
import { isBanned } from "../../commands.ts";
import { readBansFile } from "../compile/bans.ts";
import type { Compilation } from "../compile/compilation.ts";
import type { Entry } from "../compile/response.ts";
import { formatProblems } from "../config/problems.ts";
import type { Source } from "../config/read.ts";
import type { Ban } from "../model/catalog.ts";
import type { Context } from "../model/command.ts";
import { counted, duration } from "../model/phrases.ts";
import { Refused } from "../store/database.ts";
import { formatTime } from "../text/date.ts";
import { withPrefix } from "../text/prefix.ts";
import { eventOf, PAGE, pageOf, type StoreContext, withRefusals } from "./host.ts";

export interface Bans {
  entries(compilation: Compilation): [string, Entry][];
  /** A user's bans: the config's and the stored ones. */
  get(user: string): Ban[];
  reload(): void;
  takeIn(file: Source): Promise<void>;
}

interface BanRow {
  user: string;
  starts: number | null;
  ends: number | null;
}

/** "2 hours", "for 1d 12h", in milliseconds. NaN unless every word is understood. */
function readDuration(text: string): number {
  const parts = text.replace(/^for\s|,|\band\b/gi, " ").trim().split(/(?<=\p{L})\s*(?=\d)/u);
  const lengths = parts.map((part) =>
    /^\d{1,9}(?:\.\d+)?\s*[a-z]+$/i.test(part) && parseDuration(part) || NaN
  );
  return lengths.reduce((sum, length) => sum + length);
}

export function createBans(store: StoreContext): Bans {
  const { db, log, current, owners } = store;
  let stored: BanRow[] = [];
  /** From a bans.json that could not be saved. They hold until the bot stops. */
  let unsaved: BanRow[] = [];

  function isAdministrator(id: string): boolean {
    const { administrator = owners() ?? [] } = current().config;
    return [administrator].flat().includes(id);
  }

  const insert = ({ user, starts, ends }: BanRow): unknown =>
    db.query("INSERT INTO bans VALUES (?, ?, ?)", user, starts, ends);
  const readAll = (): BanRow[] => db.query("SELECT * FROM bans");

  /** Puts a ban, or none, in place of a user's. Gives how many they had. */
  async function replace(context: Context, ban?: BanRow): Promise<number | undefined> {
    const user = String(context.args.user);
    const result = await db.write(() => {
      db.query("DELETE FROM bans WHERE ends < ?", Date.now());
      const { length } = db.query("DELETE FROM bans WHERE user = ? RETURNING 1", user);
      if (ban) insert(ban);
      return { length, all: readAll() };
    }, eventOf(context));
    stored = result?.all ?? stored;
    unsaved = unsaved.filter((ban) => ban.user !== user);
    return result?.length;
  }

  async function ban(context: Context): Promise<string | undefined> {
    const { config, catalog: { say } } = current();
    const { user, duration: written } = context.args as { user: string; duration?: string };
    if (user === context.asker.id || isAdministrator(user)) {
      throw new Refused(say("banAdministrator"));
    }
    const length = written ? readDuration(written) : config.defaultDynamicBanMs;
    if (Number.isNaN(length)) throw new Refused(say("badDuration"));
    if (
      await replace(context, {
        user,
        starts: null,
        ends: length > 0 ? Date.now() + length : null,
      }) === undefined
    ) return;
    return say(length > 0 ? "bannedFor" : "bannedForGood", {
      user: `<@${user}>`,
      time: duration(length, say),
    });
  }

  async function unban(context: Context): Promise<string | undefined> {
    const { catalog } = current();
    const id = String(context.args.user);
    const lifted = await replace(context);
    if (lifted === undefined) return;
    const key = isBanned(catalog, { id, channelId: "" }, Date.now())
      ? "bannedInConfig"
      : lifted
      ? "unbanned"
      : "notBanned";
    return catalog.say(key, { user: `<@${id}>` });
  }

  function get(user: string): Ban[] {
    const { config, catalog } = current();
    const rows = config.enableDynamicBans && !isAdministrator(user) ? stored.concat(unsaved) : [];
    return rows.filter((row) => row.user === user)
      .map(({ starts, ends }) => ({ start: starts ?? -Infinity, end: ends ?? Infinity }))
      .concat(catalog.bans.get(user) ?? []);
  }

  /** The bans that hold now, the config's too. */
  function list({ args }: Context): string {
    const { config, catalog: { say } } = current();
    const written = config.bannedUsers.map((ban) => typeof ban === "string" ? ban : ban.id);
    const users = new Set([...stored, ...unsaved].map(({ user }) => user).concat(written));
    const lines = [...users].flatMap((id) => {
      const ends = get(id).filter(({ start }) => start <= Date.now()).map(({ end }) => end);
      const [user, end] = [`<@${id}>`, Math.max(...ends)];
      if (end < Date.now()) return [];
      // Past the year 275760, there is no date to show.
      return `- ${
        new Date(end).toJSON() ? say("bannedUntil", { user, time: formatTime(end) }) : user
      }`;
    });
    const { items, footer } = pageOf(lines, args.page, say);
    return items.length ? [say("bans"), ...items, ...footer].join("\n") : say("noBans");
  }

  return {
    entries({ config, say, prefixes: { list: [prefix] } }): [string, Entry][] {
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
          run: withRefusals(store, ban),
        }],
        [config.dynamicUnbanPrefix ?? withPrefix(prefix, "unban"), {
          ...shared,
          path: ["dynamicUnbanPrefix"],
          description: say("unbanDescription"),
          parameters: [user],
          run: withRefusals(store, unban),
        }],
        [`${trigger.trimEnd()} list`, {
          ...shared,
          path: ["enableDynamicBans"],
          description: say("bansDescription"),
          parameters: [PAGE],
          yieldsToConfig: true,
          onlyReads: true,
          run: list,
        }],
      ];
    },

    get,

    reload(): void {
      stored = readAll();
    },

    async takeIn(source): Promise<void> {
      const event = { id: "bans.json", forGood: true };
      const taken = await db.read(() => db.query("SELECT 1 FROM events WHERE id = ?", event.id))
        .catch(() => []);
      if (taken.length) return;
      const { bans, problems } = readBansFile(source);
      formatProblems(problems).forEach(log);
      if (!bans) {
        return log(
          `${source.file} has errors, and none of its bans hold. Mend it, and start again.`,
        );
      }
      const finite = (time: number): number | null => Number.isFinite(time) ? time : null;
      unsaved = [...bans].flatMap(([user, times]) =>
        times.map(({ start, end }) => ({ user, starts: finite(start), ends: finite(end) }))
      );
      if (!unsaved.length) return;
      const count = await db.write(() => unsaved.map(insert).length, event);
      if (count) {
        log(`Took in ${counted(count, "ban")} from ${source.file}, which is not read again.`);
      }
      await db.read(() => stored = readAll());
      unsaved = [];
    },
  };
}
