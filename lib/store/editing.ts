/** The five commands with which editors keep their server's own. */
import { afterPrefix, prefixesIn } from "../commands/match.ts";
import { withPrefix } from "../commands/prefixes.ts";
import type { Compilation } from "../compile/compilation.ts";
import { isOverruled } from "../compile/own.ts";
import type { Entry } from "../compile/response.ts";
import { describeProblem, hasErrors } from "../config/problems.ts";
import { setBounded } from "../model/bounded.ts";
import type { Context } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import type { MessageKey, Say } from "../model/sentences.ts";
import { formatTime } from "../text/date.ts";
import { fold, trimUnseen } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { eventOf, type StoreContext, withRefusals } from "./context.ts";
import { Refused } from "./database.ts";
import type { Servers } from "./servers.ts";
import {
  currentVersion,
  namesOf,
  replaceVersion,
  restoreVersion,
  type Version,
} from "./versions.ts";

const MOST_COMMANDS = 5000;
/** At four bytes each, that still makes a file's name. */
const LONGEST_NAME = 50;
const MOST_PROBLEMS = 5;
const MOST_DRAFTS = 100;

export interface Editing {
  entries(compilation: Compilation): [string, Entry][];
  /** What a form starts with: this editor's text that was refused, else the command's source. */
  formText(asker: Asker, name: string): Promise<string | undefined>;
}

/** What an editor asked for. */
interface Order {
  server: string;
  name: string;
  key: string;
  source: string;
  by: Pick<Version, "author" | "at">;
  event?: { id: string };
}

export function createEditing(store: StoreContext, servers: Servers): Editing {
  const { db, current } = store;
  const drafts = new Map<string, string>();
  const say: Say = (key, values) => current().catalog.say(key, values);

  function typedAs(server: string, name: string): string {
    return escape(withPrefix(prefixesIn(current().catalog.index, server).list[0], name));
  }
  function refuse(key: MessageKey, server: string, name: string): never {
    throw new Refused(say(key, { name: typedAs(server, name), count: MOST_COMMANDS }));
  }

  /** People write the name as they will type it, prefix and all. */
  function nameOf(server: string, written: string): string {
    const typed = trimUnseen(written.toWellFormed());
    const miss = afterPrefix(current().catalog.index, typed, { guildId: server });
    const glued = miss && /[\p{L}\p{N}]$/u.test(typed.slice(0, -miss.rest.length));
    return miss?.rest && !glued ? miss.rest : typed;
  }

  function orderOf(context: Context): Order {
    const { args, asker: { id, guildId: server = "" } } = context;
    const name = nameOf(server, String(args.name));
    if (!fold(name) || [...name].length > LONGEST_NAME || /[\p{Cc}\u2028\u2029]/u.test(name)) {
      throw new Refused(say("badName", { count: LONGEST_NAME }));
    }
    // SQLite's binding ends a text at a NUL.
    const source = String(args.text ?? "").toWellFormed().replaceAll("\0", "");
    return {
      server,
      name,
      key: fold(name),
      source,
      by: { author: id, at: Date.now() },
      event: eventOf(context),
    };
  }

  /** Makes one change, and confirms it once it is on disk and answers. */
  async function change(
    { server, name, key, event }: Order,
    done: MessageKey,
    work: () => void,
  ): Promise<string | undefined> {
    const made = await db.write(() => {
      work();
      const [{ count }] = db.query<{ count: number }>(
        "SELECT count(*) AS count FROM commands WHERE server = ?",
        server,
      );
      if (count > MOST_COMMANDS) refuse("serverFull", server, name);
      return true;
    }, event);
    if (!made) return;
    servers.changed(server, key);
    return say(done, { name: typedAs(server, name) });
  }

  async function save(order: Order, adding: boolean): Promise<string | undefined> {
    const { server, name, key, source, by } = order;
    const draft = `${server} ${by.author} ${key}`;
    setBounded(drafts, draft, source, MOST_DRAFTS);
    const { commands, problems } = servers.compile(server, name, source);
    const lines = problems.slice(0, MOST_PROBLEMS).map((problem) =>
      `\n- ${escape(describeProblem(problem))}`
    ).join("");
    if (hasErrors(problems)) {
      throw new Refused(say("notChanged") + lines);
    }
    if (!commands.length) refuse("nameTaken", server, name);
    const taken = commands.find((command) => isOverruled(current().catalog, command, server));
    if (taken) refuse("nameTaken", server, taken.name ?? name);

    const confirmation = await change(order, adding ? "added" : "edited", () => {
      const earlier = currentVersion(db, server, key);
      if (!adding && !earlier) refuse("noOwnCommand", server, name);
      const others = namesOf(db, server).split("\n").map((line) => line.split("\t"));
      const used = new Set(others.filter(([other]) => adding || other !== key).flat());
      const rival = commands.find((command) => used.has(command.key));
      if (rival) refuse("nameExists", server, rival.name ?? name);
      const keys = [key, ...commands.slice(1).map(({ key }) => key)].join("\t");
      replaceVersion(db, server, key, { name: earlier?.name ?? name, keys, source, ...by });
    });
    drafts.delete(draft);
    return confirmation && confirmation + lines;
  }

  async function show({ server, name, key }: Order): Promise<string> {
    const version = await db.read(() => currentVersion(db, server, key)) ??
      refuse("noOwnCommand", server, name);
    const { commands, problems } = servers.compile(server, version.name, version.source);
    const errors = problems.filter(({ level }) => level === "error");
    const overruled = !errors.length &&
      (!commands.length || isOverruled(current().catalog, commands[0], server));
    const time = formatTime(version.at);
    return [
      ...overruled ? [say("overruled")] : [],
      ...errors.slice(0, MOST_PROBLEMS).map((problem) => `- ${escape(describeProblem(problem))}`),
      say("lastChanged", {
        name: typedAs(server, version.name),
        user: `<@${version.author}>`,
        time,
      }),
      asItIs(version.source),
    ].join("\n");
  }

  const actions = {
    add: (order: Order) => save(order, true),
    edit: (order: Order) => save(order, false),
    remove: (order: Order) =>
      change(order, "removed", () => {
        if (!currentVersion(db, order.server, order.key)) {
          refuse("noOwnCommand", order.server, order.name);
        }
        replaceVersion(db, order.server, order.key);
      }),
    show,
    undo: (order: Order) =>
      change(order, "undone", () => {
        if (!restoreVersion(db, order.server, order.key, order.by)) {
          refuse("nothingToUndo", order.server, order.name);
        }
      }),
  };

  return {
    entries({ config: { editors }, say, prefixes, report }): [string, Entry][] {
      if (!editors) return [];
      if (!Object.values(editors).some(Boolean)) {
        report(
          "error",
          ["editors"],
          'Has no check, and would let everyone edit. Write {"permissions": ["MANAGE_GUILD"]}.',
        );
      }
      return Object.entries(actions).map((
        [action, act],
      ) => [withPrefix(prefixes.list[0], `command ${action}`), {
        path: ["editors", action],
        description: say(`${action as keyof typeof actions}Description`),
        parameters: [
          { name: "name" },
          ...action === "add" || action === "edit" ? [{ name: "text", type: "text" } as const] : [],
        ],
        checks: { ...editors, guildOnly: true },
        replyOnly: true,
        slash: false,
        subcommand: action,
        run: withRefusals(store, async (context) => await act(orderOf(context))),
      }]);
    },
    async formText({ id, guildId: server = "" }, written): Promise<string | undefined> {
      const key = fold(nameOf(server, written));
      const stored = (): string | undefined => currentVersion(db, server, key)?.source;
      return drafts.get(`${server} ${id} ${key}`) ?? await db.read(stored).catch(() => undefined);
    },
  };
}

/** Shows a source to the letter: in a code block, or if it has one itself, with every sign escaped. */
function asItIs(source: string): string {
  if (!source.includes("```")) return `\`\`\`\n${source}\n\`\`\``;
  return source.replace(/[\\`*_~|<>[\]#:@-]|\.(?<=^ *\d+\.)/gm, "\\$&");
}
