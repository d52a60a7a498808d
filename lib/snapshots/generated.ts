/**
 * The sections of a snapshot that the bot generates from what its owner wrote: the Text-only
 * section (the page of help that lists the custom commands), the whole help and the slash commands.
 */
import { help, textOnly } from "../../help.ts";
import { slashNameOf, toRegistered } from "../compile/slash/registration.ts";
import { bodyText, STYLES } from "../help/styles.ts";
import { viewOf } from "../help/view.ts";
import type { Catalog } from "../model/catalog.ts";
import type { MessageKey, Say } from "../model/sentences.ts";
import { atOnce } from "../text/steps.ts";
import type { Registered } from "../model/slash.ts";
import { HELP, type Sections, SLASH, TEXT_ONLY, toText, toTidyText } from "./format.ts";
import { reference } from "./reference.ts";

const OWNER = { asker: { id: "1", channelId: "1", operator: true }, spelling: { mention: "" } };

/** The sections just as Discord gets them. */
export function exactSections(catalog: Catalog): Sections {
  const slash = catalog.slash?.registration ?? [];
  return new Map([
    [TEXT_ONLY, toText(textOnlyPages(catalog))],
    [HELP, toText([reference(catalog, { isPrivate: true })])],
    [SLASH, toText(slash.map((each) => JSON.stringify(each)))],
  ]);
}

/** Where chat would show the Text-only section one page at a time, this asks for each in turn. */
function textOnlyPages(catalog: Catalog): string[] {
  const topic = catalog.topics.values().find(({ page }) => !page);
  if (!topic) return [];
  const textsOf = (page?: number): string[] =>
    help(viewOf(catalog, { ...OWNER, page }), topic.name)
      .map(({ text, embed }) => embed?.description ?? text);
  const pages = textsOf();
  // A number past the end gives the last page again, which ends the loop.
  for (let page = 2; pages.length === page - 1; page++) {
    const [next] = textsOf(page);
    if (next !== pages.at(-1)) pages.push(next);
  }
  return pages;
}

/**
 * The sections without the things that change whenever a command is added: counts, the ends of
 * pages, the width of a table's columns, and which commands Discord still has room for. With those,
 * two branches that each add a command would conflict in Git, or fail after the merge.
 */
export function mergeableSections(exact: Catalog): Sections {
  const catalog = { ...exact, say: withoutCounts(exact.say) };
  const { title, body } = textOnly(viewOf(catalog, OWNER));
  const hasTextOnly = catalog.topics.values().some(({ page }) => !page);
  const quoted = STYLES.quote.frame!(atOnce(bodyText([`**${title}**`, ...body])));
  return new Map([
    [TEXT_ONLY, toTidyText(hasTextOnly ? [quoted] : [])],
    [HELP, toTidyText([reference(catalog, { isPrivate: true })])],
    [SLASH, toTidyText(asIfUnlimited(exact).map((each) => JSON.stringify(each)))],
  ]);
}

/**
 * The slash commands as they would be if Discord had room for any number. Beyond 100, the bot
 * leaves some out, and adds /run to reach those by name. So /run is listed only if the config asks
 * for it.
 */
function asIfUnlimited({ slash, config, say }: Catalog): Registered[] {
  const { registration = [], crowdedOut = [], run, editing } = slash ?? {};
  const leftOut = crowdedOut.map((command) => toRegistered(slashNameOf(command), command, say));
  const { own = [], shared = [] } = Object.groupBy(
    registration,
    ({ name }) => name === run ? "shared" : "own",
  );
  return [...own, ...leftOut, ...typeof config.slash === "string" || editing?.size ? shared : []];
}

const PLURALS: Partial<Record<MessageKey, MessageKey>> = {
  textOnlyNone: "textOnlyMany",
  textOnlyOne: "textOnlyMany",
  countOne: "countMany",
};

const withoutCounts = (say: Say): Say => (key, values) => {
  const plural = PLURALS[key] ?? key;
  const countsCommands = plural === "textOnlyMany" || plural === "countMany";
  return say(plural, countsCommands ? { ...values, count: "N" } : values);
};
