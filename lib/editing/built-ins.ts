/** `!command`: the eight commands of editors, as the catalog and /command get them. */
import { describe, usage } from "../../help.ts";
import { failedCheck } from "../commands/checks.ts";
import type { Compilation } from "../compile/compilation.ts";
import { EDITING } from "../compile/registration.ts";
import type { Entry } from "../compile/response.ts";
import type { Stored } from "../model/catalog.ts";
import type { Context } from "../model/command.ts";
import type { Servers } from "../store/cache.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { withPrefix } from "../text/prefix.ts";
import { createDrafts } from "./drafts.ts";
import { PAGE, reasonFor, type StoreContext, withRefusals } from "./host.ts";
import { withoutPrefix } from "./names.ts";
import { createLookup, type Lookup, showSource } from "./show.ts";
import { createEditing } from "./verbs.ts";

export interface Editors extends Pick<Lookup, "openForm" | "complete">, Pick<Stored, "guide"> {
  entries(compilation: Compilation): [string, Entry][];
}

const NAME = { name: "name" };
/** An attached picture may stand in for it. */
const TEXT = { name: "text", type: "text", optional: true } as const;
const PARAMETERS = {
  add: [NAME, TEXT],
  edit: [NAME, TEXT],
  remove: [NAME],
  rename: [NAME, { name: "new" }],
  show: [NAME],
  list: [PAGE],
  undo: [NAME],
  redo: [NAME],
};
type Action = keyof typeof PARAMETERS;

export function createEditors(store: StoreContext, servers: Servers): Editors {
  const drafts = createDrafts();
  const lookup = createLookup(store, drafts);
  const actions = { ...createEditing(store, servers, lookup, drafts), ...lookup };

  /** What is typed in a form is nowhere else. So it is kept first, and handed back if refused. */
  async function run(action: Action, context: Context): Promise<string | undefined> {
    const { args: { name, stamp, text }, asker: { id, guildId: server = "" } } = context;
    if (typeof stamp !== "string") return actions[action](context);
    const { catalog } = store.current();
    drafts.keep(server, id, fold(withoutPrefix(catalog, server, `${name}`)), {
      stamp,
      text: `${text}`,
    });
    return await actions[action](context).catch((error) =>
      [reasonFor(store, error), catalog.say("yourText"), showSource(`${text}`)].join("\n")
    );
  }

  return {
    openForm: lookup.openForm,
    complete: lookup.complete,

    entries({ config: { editors }, say, prefixes, report }): [string, Entry][] {
      if (!editors) return [];
      if (!Object.values(editors).some(Boolean)) {
        const remedy = 'Write {"permissions": ["MANAGE_GUILD"]}.';
        report("error", ["editors"], `Has no check, and would let everyone edit. ${remedy}`);
      }
      return (Object.keys(PARAMETERS) as Action[]).map((action) => [
        withPrefix(prefixes.list[0], `${EDITING} ${action}`),
        {
          path: ["editors", action],
          description: say(`${action}Description`),
          parameters: PARAMETERS[action],
          checks: { ...editors, guildOnly: true },
          replyOnly: true,
          slash: false,
          subcommand: action,
          onlyReads: action === "show" || action === "list",
          // These came later than the others, and a config may have had their triggers by then.
          yieldsToConfig: action === "rename" || action === "list" || action === "redo",
          run: withRefusals(store, (context) => run(action, context)),
        },
      ]);
    },

    guide(text, asker, spelling): string | undefined {
      if (fold(text.split(/\s/, 1)[0]) !== EDITING) return;
      const { commands, say } = store.current().catalog;
      const lines = commands.filter(({ subcommand, checks }) =>
        subcommand && !failedCheck(checks, asker)
      )
        .map((command) => `- ${escape(usage(command, spelling))} - ${describe(command, say)}`);
      return lines.length ? [say("editingDescription"), ...lines].join("\n") : undefined;
    },
  };
}
