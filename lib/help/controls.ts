/** Help's buttons and menus. Each `custom_id` holds all that is needed to answer a press. */
import { prefixesIn, spellingIn } from "../commands/match.ts";
import { mentionOf } from "../commands/prefixes.ts";
import type { Index } from "../model/catalog.ts";
import type { Spelling } from "../model/message.ts";
import { clip, MOST, stemOf } from "../text/shorten.ts";
import { abridge, categoriesOf, restore, topicsOf } from "./lookup.ts";
import type { View } from "./view.ts";

export interface Position {
  subject: string;
  page: number;
  pages: number;
}

export interface Press {
  /** Who asked for the help that the control is on. */
  owner: string;
  /** As `abridge` left it. */
  subject: string;
  page: number;
  spelling: Spelling;
  menu: boolean;
}

const [ROW, BUTTON, SELECT, GREY] = [1, 2, 3, 2];
/** A message has five rows, and the buttons take one. */
const MENUS = 4;

/**
 * Makes `help:<asker>:<page>:<flags><prefix's place>:<subject>`. The flag m keeps the menu, and @ says
 * that the asker mentioned the bot. In place of a subject, a menu has a space and its number.
 */
function idFor({ index, asker, spelling }: View, menu: boolean, page: number, end: string): string {
  const prefix = spelling.prefix ?? index.prefixes.list[0];
  const place = prefixesIn(index, asker.guildId).list.indexOf(prefix);
  return `help:${asker.id}:${page}:${menu ? "m" : ""}${spelling.mention && "@"}${place}:${end}`;
}

/** Nothing, if the control is not help's. */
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

/** The menu is on the summary, and stays on the pages that are reached through it. */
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
  // A search that is too long to carry is paged by typing, as its footer says.
  const turnable = pages > 1 && stemOf(restore(view, short)) === undefined;
  const buttons = [button(view.say("previous"), page - 1), button(view.say("next"), page + 1)];
  const rows = [...turnable ? [buttons] : [], ...menu ? menus(view) : []];
  return rows.map((components) => ({ type: ROW, components }));
}

function menus(view: View): object[][] {
  const subjects = [...topicsOf(view), ...categoriesOf(view).keys()];
  const options = new Map([["", { label: clip(view.say("overview"), MOST.text), value: ":" }]]);
  for (const { name } of subjects.slice(0, MENUS * MOST.list - 1)) {
    // A value may not be empty, as the summary's subject is.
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
