/** What editors can look at: a command's source, the list, a form's text, names to complete. */
import { inSlices } from "../commands/waiting.ts";
import { compileOwn, isOverruled } from "../compile/stored.ts";
import type { Context } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { currentVersion, keysOf, ownerOf, type Version } from "../store/commands.ts";
import { Refused } from "../store/database.ts";
import { latelyRemoved } from "../store/history.ts";
import { formatTime } from "../text/date.ts";
import { fold } from "../text/fold.ts";
import { MOST } from "../text/shorten.ts";
import { type Draft, type Drafts, stampOf } from "./drafts.ts";
import { pageOf, type StoreContext } from "./host.ts";
import { asArgument, checkName, typedAs, withoutPrefix } from "./names.ts";
import { checkFree, errorLines, whyClosed } from "./rules.ts";

export interface Form extends Draft {
  name: string;
  /** Whether the text is one that was refused, and not the command's. */
  refused: boolean;
}

export interface Lookup {
  /** The command with this name or alias, among `all` of the server's keys. Refuses if there is none. */
  find(server: string, name: string, all: string[][]): Version;
  show(context: Context): Promise<string>;
  list(context: Context): Promise<string>;
  /** What a form starts with. Refuses now what would be refused after the typing. */
  openForm(asker: Asker, action: string, name: string): Promise<Form>;
  /** The names that have a text in them. Those lately removed come first, if they are wanted. */
  complete(server: string, typed: string, removedToo: boolean): Promise<string[]>;
}

/** Discord's limit for a form's field. */
const FORM_LIMIT = 4000;

/** Shows a source to the letter: in a code block, or if it has one itself, with every sign escaped. */
export function showSource(source: string): string {
  if (!source.includes("```")) return `\`\`\`\n${source}\n\`\`\``;
  return source.replace(/[\\`*_~|<>[\]#:@-]|\.(?<=^ *\d+\.)/gm, "\\$&");
}

export function createLookup(
  { db, current }: StoreContext,
  drafts: Drafts,
): Lookup {
  const nameOf = (server: string, key: string): string =>
    currentVersion(db, server, key)?.name ?? key;

  function find(server: string, name: string, all: string[][]): Version {
    const { catalog } = current();
    const version = currentVersion(db, server, ownerOf(all, fold(name)) ?? "");
    if (version) return version;
    throw new Refused(catalog.say("noOwnCommand", { name: typedAs(catalog, server, name) }));
  }

  return {
    find,

    async show({ args, asker: { guildId: server = "" } }): Promise<string> {
      const { catalog } = current();
      const written = withoutPrefix(catalog, server, String(args.name));
      const { name, source, author, at } = await db.read(() =>
        find(server, written, keysOf(db, server))
      );
      const own = compileOwn({ name, source }, server, current());
      const last = {
        name: typedAs(catalog, server, name),
        user: `<@${author}>`,
        time: formatTime(at),
      };
      return [
        ...isOverruled(catalog, name, server) ? [catalog.say("overruled")] : [],
        ...whyClosed(catalog, own),
        catalog.say("lastChanged", last),
        showSource(source),
      ].join("\n");
    },

    async list({ args, asker: { guildId: server = "" } }): Promise<string> {
      const { catalog } = current();
      const { say } = catalog;
      const joined = (versions: Version[]): string =>
        versions.map(({ name }) => typedAs(catalog, server, name)).join(", ");
      const { versions, footer, removed } = await db.read(() => {
        const { items, footer } = pageOf(keysOf(db, server), args.page, say);
        const versions = items.flatMap(([key]) => currentVersion(db, server, key) ?? []);
        return { versions, footer, removed: latelyRemoved(db, server).slice(0, 10) };
      });
      const closed: string[] = [];
      await inSlices(
        versions.values().map((version) => {
          const [why] = errorLines(compileOwn(version, server, current()).problems);
          if (why) closed.push(say("closedInList", { name: joined([version]) }), why);
        }),
      );
      return [
        versions.length ? say("ownCommands", { names: joined(versions) }) : say("noOwnCommands"),
        ...closed,
        ...footer,
        ...removed.length ? [say("latelyRemoved", { names: joined(removed) })] : [],
      ].join("\n");
    },

    openForm: ({ id, guildId: server = "" }, action, written) =>
      db.readForWrite(() => {
        const { catalog } = current();
        const [all, asked] = [keysOf(db, server), withoutPrefix(catalog, server, written)];
        const version = action === "edit" ? find(server, asked, all) : undefined;
        const name = version?.name ?? checkName(catalog, asked);
        checkFree(catalog, server, version ? [] : all, name, fold(name));
        const stamp = stampOf(version);
        const draft = drafts.get(server, id, fold(name));
        const refused = draft?.stamp === stamp && draft.text.length <= FORM_LIMIT;
        const text = refused ? draft.text : version?.source ?? "";
        if ([...text].length <= FORM_LIMIT) {
          return { name: asArgument(catalog, server, name), stamp, text, refused };
        }
        throw new Refused(catalog.say("tooLongForForm", { count: FORM_LIMIT }));
      }),

    complete: (server, typed, removedToo) =>
      db.read(() => {
        const part = fold(withoutPrefix(current().catalog, server, typed));
        const removed = removedToo ? latelyRemoved(db, server) : [];
        const found = keysOf(db, server).filter((keys) => keys.some((key) => key.includes(part)))
          .sort(([a], [b]) => Number(b.startsWith(part)) - Number(a.startsWith(part)));
        return [
          ...removed.filter(({ keys }) => keys.includes(part)).slice(0, 10).map(({ name }) => name),
          ...found.slice(0, MOST.list).map(([key]) => nameOf(server, key)),
        ].slice(0, MOST.list).map((name) => asArgument(current().catalog, server, name));
      }),
  };
}
