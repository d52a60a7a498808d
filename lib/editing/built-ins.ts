/**
 * Defines the eight built-in commands for editing from chat: `!command add`, `edit`, `remove` and
 * so on. The slash command /command uses the same definitions. The word after `command` is called
 * the "verb", and an "editor" is a user who passes the config's `editors` checks.
 */
import { prefixesIn } from "../commands/match.ts";
import { lessPrefix } from "../commands/prefixes.ts";
import type { Compilation } from "../compile/commands/compilation.ts";
import type { Entry } from "../compile/commands/response.ts";
import { EDITING } from "../compile/slash/registration.ts";
import { toChecks } from "../config/checks.ts";
import { isPublic } from "../model/audience.ts";
import type { Context } from "../model/command.ts";
import type { CommandCache } from "../store/cache.ts";
import { fold } from "../text/fold.ts";
import { withPrefix } from "../text/prefix.ts";
import { applyEdit, type EditResult, type Order } from "./change.ts";
import type { Drafts } from "./drafts.ts";
import { type Host, logChange, reasonFor, withRefusals } from "./host.ts";
import { list, PAGE, show, showSource } from "./show.ts";
import { undoOrRedo } from "./undo.ts";
import { remove, rename, save } from "./verbs.ts";

// These parameters don't decide where a name ends. A name can have several words, so that depends
// on which names exist, and each verb splits the typed text itself (see names.ts).
const NAME = { name: "name", type: "text" } as const;
const FIRST_WORD = { name: "name" };
/** Optional, because an attached picture or the message being replied to can take its place. */
const TEXT = { name: "text", type: "text", optional: true } as const;

export function editorsCommands(
  { host, cache, drafts }: { host: Host; cache: CommandCache; drafts: Drafts },
  { config: { editors, switchedOff }, say, prefixes, report }: Compilation,
): [string, Entry][] {
  if (!editors) return [];
  if (isPublic({ checks: toChecks(editors) })) {
    const remedy = 'Write {"permissions": ["MANAGE_GUILD"]}.';
    report("error", ["editors"], `Has no check, and would let everyone edit. ${remedy}`);
  }

  const changing = (act: (order: Order) => EditResult) => async (context: Context) => {
    const { id: author, guildId: server = "" } = context.asker;
    const result = await applyEdit(host, context, act);
    for (const { key } of result?.changes ?? []) {
      cache.changed(server, key);
      drafts.drop(server, author, key);
    }
    if (!result) return;
    // A rename has two changes. Put the removed name first, so that the log says "old" to "new".
    const names = result.changes.toSorted((a, b) => Number(!!a.after) - Number(!!b.after)).map((
      { key, before, after },
    ) => `"${(after ?? before)?.name ?? key}"`);
    logChange(host, context.asker, `${context.command.subcommand} ${names.join(" to ")}`);
    return result.lines.join("\n");
  };

  /**
   * Runs `add` or `edit`. Unlike a chat message, text typed into a Discord form is gone once it is
   * submitted. So keep it as a draft first, and show it to the editor again if saving fails.
   */
  const saving = (verb: "add" | "edit") => (context: Context) => {
    const { args: { name, stamp, text }, asker: { id, guildId = "" } } = context;
    const saved = changing((order) => save(order, verb, drafts));
    if (typeof stamp !== "string" || typeof text !== "string") return saved(context);
    const key = fold(lessPrefix(prefixesIn(host.current().catalog.index, guildId), `${name}`));
    drafts.keep(guildId, id, key, { stamp, text });
    return saved(context).catch((error) =>
      [reasonFor(host, error), say("yourText"), showSource(text)].join("\n")
    );
  };

  // A config written for an earlier release may have its own `command rename`, `list` or `redo`.
  // With `yieldsToConfig`, the config's command is then used, and the built-in one is left out.
  const verbs = {
    add: { parameters: [FIRST_WORD, TEXT], run: saving("add") },
    edit: { parameters: [FIRST_WORD, TEXT], run: saving("edit") },
    remove: { parameters: [NAME], run: changing(remove) },
    rename: {
      parameters: [FIRST_WORD, { ...NAME, name: "new" }],
      run: changing(rename),
      yieldsToConfig: true,
    },
    show: { parameters: [NAME], run: show.bind(null, host), onlyReads: true },
    list: { parameters: [PAGE], run: list.bind(null, host), onlyReads: true, yieldsToConfig: true },
    undo: { parameters: [NAME], run: changing((order) => undoOrRedo(order, "undo")) },
    redo: {
      parameters: [NAME],
      run: changing((order) => undoOrRedo(order, "redo")),
      yieldsToConfig: true,
    },
  };
  return Object.entries(verbs).map(([verb, { run, ...entry }]) => [
    withPrefix(prefixes.list[0], `${EDITING} ${verb}`),
    {
      ...entry,
      path: ["editors", verb],
      description: say(`${verb as keyof typeof verbs}Description`),
      checks: { ...editors, guildOnly: true },
      disabled: switchedOff?.editing,
      switchedOff: switchedOff?.editing ? "config" : undefined,
      replyOnly: true,
      slash: false,
      subcommand: verb,
      run: withRefusals(host, run),
    },
  ]);
}
