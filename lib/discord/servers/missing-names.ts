/**
 * Logs a warning when a check (a restriction on who may use a command, or where) names a role or a
 * channel that none of the bot's servers has, for example because it was renamed.
 */
import { labelsOf } from "../../commands/checks.ts";
import { fileOf } from "../../compile/commands/files.ts";
import { formatPath } from "../../config/problems.ts";
import type { NameInCheck } from "../../model/catalog.ts";
import { fold } from "../../text/fold.ts";
import { ID } from "../../text/markup.ts";
import type { Guilds } from "./guilds.ts";

/** One role or channel, with every check that names it. */
interface Wanted {
  uses: NameInCheck[];
  /** The IDs of the servers that have this role or channel. */
  foundIn: Set<string>;
  /** By server, the ID of a heading in the sidebar that has this name. Checks need that ID. */
  headings: Map<string, string>;
  isReported: boolean;
}

/** The fields of gateway events that this file reads. No single event has all of them. */
interface Event {
  id: string;
  guild_id?: string;
  unavailable?: boolean;
  guilds?: { id: string }[];
}

const CHANGES_NAMES = /^(?:GUILD(?:_ROLE)?|CHANNEL)_(?:CREATE|UPDATE|DELETE)$/;
const MOST_LINES = 20;
const MOST_PLACES = 3;

export class MissingNames {
  #wanted: Wanted[] = [];
  #readyShards = new Set<number>();
  /**
   * The IDs of servers whose details Discord has yet to send, after a login or during an outage.
   * Nothing is reported until they arrive, because a name might be in one of them.
   */
  #awaited = new Set<string>();

  constructor(
    readonly guilds: Guilds,
    readonly log: (line: string) => void,
    readonly totalShards: () => number,
  ) {}

  /**
   * Replaces the names to look for with those of a newly loaded config, and reports missing ones.
   */
  watch(names: NameInCheck[]): void {
    const byName = Map.groupBy(names, ({ type, name }) => `${type} ${name}`).values();
    this.#wanted = Array.from(
      byName,
      (uses) => ({ uses, foundIn: new Set(), headings: new Map(), isReported: false }),
    );
    for (const id of this.guilds.keys()) this.#lookIn(id);
    this.#report();
  }

  /** Handles a gateway event. Call this after the event has been applied to `guilds`. */
  on(type: string, data: unknown, shard: number): void {
    const event = data as Event;
    if (type === "READY") {
      this.#readyShards.add(shard);
      for (const { id } of event.guilds ?? []) this.#awaited.add(id);
    }
    if (!CHANGES_NAMES.test(type)) return;
    const id = event.guild_id ?? event.id;
    if (event.unavailable) this.#awaited.add(id);
    else this.#awaited.delete(id);
    this.#lookIn(id);
    this.#report();
  }

  #lookIn(guildId: string): void {
    if (!this.#wanted.length) return;
    const guild = this.guilds.get(guildId);
    const { roles = [], channels = [] } = guild?.peek() ?? {};
    const has = {
      roles: new Set([...roles].flatMap(([id, { name }]) => labelsOf({ id, name }, "@"))),
      channels: new Set(guild?.threads.keys()),
    };
    const headings = new Map<string, string>();
    for (const [id, { name, heading }] of channels) {
      // A heading passes a check only by its ID.
      for (const label of heading ? [id] : labelsOf({ id, name }, "#")) has.channels.add(label);
      if (heading) headings.set(fold(name), id);
    }
    for (const wanted of this.#wanted) {
      const [{ type, name }] = wanted.uses;
      const headingId = type === "channels" && headings.get(fold(name.replace(/^#/, "")));
      if (headingId) wanted.headings.set(guildId, headingId);
      else wanted.headings.delete(guildId);
      if (has[type].has(name)) {
        wanted.foundIn.add(guildId);
        wanted.isReported = false;
      } else wanted.foundIn.delete(guildId);
    }
  }

  #report(): void {
    // Report only once every server is known, since any of them might have the name. So a process
    // that runs only some of the shards never reports.
    const knowsAll = this.#readyShards.size === this.totalShards() && !this.#awaited.size;
    if (!knowsAll || !this.guilds.size) return;
    const missing = this.#wanted.filter(({ foundIn, isReported }) => !foundIn.size && !isReported);
    for (const wanted of missing) wanted.isReported = true;
    for (const wanted of missing.slice(0, MOST_LINES)) this.log(describe(wanted));
    const more = missing.length - MOST_LINES;
    if (more > 0) this.log(`warning: ${more} more of the names in checks are missing too.`);
  }
}

function describe({ uses, headings }: Wanted): string {
  const [{ type, name }] = uses;
  const places = [...new Set(uses.map(placeOf))];
  const where = places.slice(0, MOST_PLACES).join(", ") +
    (places.length > MOST_PLACES ? ", …" : "");
  const what = type === "roles" ? `the role "${name}"` : `a channel "${name}" that the bot can see`;
  const [headingId] = headings.values();
  const advice = headingId
    ? "That is a heading in Discord's sidebar, so the check that names it lets nobody through. " +
      `For all the channels under it, write the heading's ID, ${headingId}, in ${where}.`
    : "If it was renamed or mistyped, the check that names it lets nobody through. " +
      `Write its present name or its ID in ${where}.`;
  const ifThread = type === "channels" && ID.test(name)
    ? " If it is a thread that is archived, the check is fine: Discord just doesn't list such threads."
    : "";
  return `warning: None of the bot's servers has ${what}. ${advice}${ifThread}`;
}

function placeOf({ path }: NameInCheck): string {
  const file = fileOf({ path });
  if (file) return file;
  // Each editing command has its own copy of the checks under "editors". Name just that key, which
  // is where the owner wrote them.
  return `the config's ${formatPath(path[0] === "editors" ? ["editors"] : path)}`;
}
