/**
 * A view of the commands that one Discord server has made in chat, with helpers for finding them
 * and naming them in answers. A new `Server` is created for each request from an editor.
 */
import { prefixesIn } from "../commands/match.ts";
import { startsLike } from "../commands/miss.ts";
import { lessPrefix } from "../commands/prefixes.ts";
import { fileOf } from "../compile/commands/files.ts";
import { compileStored, overrulerOf, type StoredCommand } from "../compile/stored.ts";
import type { Catalog } from "../model/catalog.ts";
import type { MessageKey, Say } from "../model/sentences.ts";
import { currentVersion, keysOf, ownerOf, type Version } from "../store/commands.ts";
import type { Database } from "../store/database.ts";
import { Refused } from "../store/faults.ts";
import { latelyRemoved } from "../store/history.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { nearest } from "../text/nearest.ts";
import { withPrefix } from "../text/prefix.ts";
import type { Host } from "./host.ts";

/** The constructor queries the database, so call it inside `db.read` or `db.write`. */
export class Server {
  db: Database;
  catalog: Catalog;
  say: Say;
  prefix: string;
  /** For each command, the keys of its name and then its aliases. A key is a name after `fold`. */
  keys: string[][];

  constructor(readonly host: Host, readonly id = "") {
    this.db = host.db;
    this.catalog = host.current().catalog;
    this.say = this.catalog.say;
    this.prefix = prefixesIn(this.catalog.index, id).list[0];
    this.keys = keysOf(host.db, id);
  }

  /** A command's name with the prefix that works in this server, escaped for use in a message. */
  shown(name: string): string {
    return escape(withPrefix(this.host.onlyPrefix?.() ?? this.prefix, name));
  }

  about(key: MessageKey, name: string, more?: Record<string, string>): string {
    return this.say(key, { name: this.shown(name), ...more });
  }

  withoutPrefix(written: string): string {
    return lessPrefix(prefixesIn(this.catalog.index, this.id), written.toWellFormed());
  }

  compile(version: Parameters<typeof compileStored>[0]): StoredCommand {
    const goneCategories = this.host.categories.gone();
    return compileStored(version, this.id, { ...this.host.current(), goneCategories });
  }

  /**
   * Returns the command with this name or alias, or throws `Refused` if there is none. `after` is
   * the text that was typed after the name, which helps to suggest a name of several words.
   */
  find(name: string, after = ""): Version {
    const version = currentVersion(this.db, this.id, ownerOf(this.keys, fold(name)) ?? "");
    if (version) return version;
    throw new Refused(this.#whyMissing(name, after));
  }

  /**
   * A command in the config or in a Markdown file wins over a command made in chat. If one of those
   * has this name, returns a sentence that says so. By default, it also says where to edit it.
   */
  whyOverruled(
    name: string,
    [ifFile, ifConfig]: MessageKey[] = ["inFile", "inConfig"],
  ): string | undefined {
    const command = overrulerOf(this.catalog, name, this.id);
    if (!command) return;
    const file = fileOf(command)?.split(/[\\/]/).at(-1);
    return file ? this.about(ifFile, name, { file: escape(file) }) : this.about(ifConfig, name);
  }

  #whyMissing(name: string, after: string): string {
    const key = fold(name);
    const overruled = this.whyOverruled(name);
    if (overruled) return overruled;
    const last = latelyRemoved(this.db, this.id).find(({ keys }) => keys.split("\t").includes(key));
    if (last) {
      const request = this.shown(`command ${last.undone ? "redo" : "undo"} ${name}`);
      return this.about("wasRemoved", name, { request });
    }
    const all = this.keys.flat();
    const typed = fold(`${name} ${after.slice(0, 100)}`.trim());
    const near = all.find((other) => startsLike(typed, other)) ??
      nearest(key, all, String)[0] ?? all.find((other) => other.startsWith(`${key} `));
    const guess = near ? ` ${this.say("suggestion", { names: this.shown(near) })}` : "";
    return this.about("noOwnCommand", name) + guess;
  }
}
