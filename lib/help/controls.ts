/**
 * Builds the Previous and Next buttons and the drop-down menus under a help message, and reads a
 * press of one. A control's `custom_id` holds the state needed to answer a press, so the bot
 * doesn't have to remember its help messages.
 */
import { prefixesIn, spellingIn } from "../commands/match.ts";
import { mentionOf } from "../commands/prefixes.ts";
import type { Index } from "../model/catalog.ts";
import type { Spelling } from "../model/message.ts";
import { clip, MOST, stemOf } from "../text/shorten.ts";
import { abridge, categoriesOf, restore, topicsOf } from "./lookup.ts";
import type { View } from "./view.ts";

interface Position {
  subject: string;
  page: number;
  pages: number;
}

interface Press {
  /** The ID of the user who asked for the help message that the control is on. */
  owner: string;
  /** What the help is about. A long subject is still in the short form that `abridge` gave it. */
  subject: string;
  page: number;
  spelling: Spelling;
  menu: boolean;
}

const [ROW, BUTTON, SELECT, GREY] = [1, 2, 3, 2];
/**
 * The most menus on one message. Discord allows five rows of controls, each menu fills a row, and
 * the buttons need one.
 */
const MENUS = 4;

/**
 * Builds a `custom_id` of the form `help:<user ID>:<page>:<flags><prefix index>:<end>`. The flag
 * "m" keeps the menu on the next page, and "@" means that the user called the bot by a mention. The
 * index is into the server's list of prefixes. For a button, `end` is the subject. For a menu, it
 * is a space and the menu's number.
 */
function idFor({ index, asker, spelling }: View, menu: boolean, page: number, end: string): string {
  const prefix = spelling.prefix ?? index.prefixes.list[0];
  const place = prefixesIn(index, asker.guildId).list.indexOf(prefix);
  return `help:${asker.id}:${page}:${menu ? "m" : ""}${spelling.mention && "@"}${place}:${end}`;
}

/** Parses the `custom_id` of a pressed control. Returns undefined if it isn't a help control. */
export function readPress(
  index: Index,
  { id, picked, guildId, botId }: { id: string; picked?: string; guildId?: string; botId?: string },
): Press | undefined {
  const found = /^help:(\d+):(\d{1,9}):(m?)(@?)(-?\d+):(.*)$/.exec(id);
  if (!found) return;
  const [, owner, page, menu, at, place, subject] = found;
  const prefix = prefixesIn(index, guildId).list[Number(place)] ?? (at ? "" : undefined);
  const spelling = spellingIn(index, guildId, at && mentionOf(botId), prefix);
  return {
    owner,
    page: Number(page) || 1,
    menu: !!menu,
    spelling,
    subject: picked?.slice(1) ?? subject,
  };
}

/**
 * Builds the rows of controls for a help page. The menu appears on the summary (help's front page,
 * whose subject is empty), and stays on any page that was reached through the menu.
 */
export function controls(view: View, { subject, page, pages }: Position): object[] {
  const menu = !subject || !!view.menu;
  const short = abridge(subject);
  const button = (label: string, to: number): object => ({
    type: BUTTON,
    style: GREY,
    label: clip(label, 80),
    custom_id: idFor(view, menu, to, short),
    disabled: to < 1 || to > pages,
  });
  // A long search text doesn't fit in a `custom_id`, and unlike a name it can't be restored from
  // its short form. It gets no buttons, and the page's footer says what to type instead.
  const turnable = pages > 1 && stemOf(restore(view, short)) === undefined;
  const buttons = [button(view.say("previous"), page - 1), button(view.say("next"), page + 1)];
  const rows = [...turnable ? [buttons] : [], ...menu ? menus(view) : []];
  return rows.map((components) => ({ type: ROW, components }));
}

function menus(view: View): object[][] {
  const subjects = [...topicsOf(view), ...categoriesOf(view).keys()];
  const options = new Map([["", { label: clip(view.say("overview"), MOST.text), value: ":" }]]);
  for (const { name } of subjects.slice(0, MENUS * MOST.list - 1)) {
    // Every value starts with ":", because Discord rejects an empty value and the summary's subject
    // is the empty string.
    options.set(abridge(name), { label: clip(name, MOST.text), value: `:${abridge(name)}` });
  }
  const groups = Map.groupBy(options.values(), (_, i) => Math.floor(i / MOST.list));
  return Array.from(groups, ([i, options]) => [{
    type: SELECT,
    custom_id: idFor(view, true, 1, ` ${i}`),
    placeholder: clip(view.say("menu"), MOST.text),
    options,
  }]);
}
