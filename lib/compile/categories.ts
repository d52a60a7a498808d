/** Reports where the config's `categories` and the categories that commands use don't agree. */
import type { Report } from "../config/problems.ts";
import type { Catalog } from "../model/catalog.ts";
import { fold } from "../text/fold.ts";
import type { Compilation } from "./commands/compilation.ts";

const MOST_NAMED = 20;

/** Reports an error for each category that is switched off because the config doesn't list it. */
export function checkUnlistedCategories({ unlistedCategories }: Catalog, report: Report): void {
  const lines = Array.from(unlistedCategories.keys(), ({ name }) => `${JSON.stringify(name)}: {},`);
  for (const [i, [{ name }, triggers]] of [...unlistedCategories].entries()) {
    const more = triggers.size > MOST_NAMED ? ` and ${triggers.size - MOST_NAMED} more` : "";
    const isLastOfSeveral = i > 0 && i === lines.length - 1;
    const sentences = [
      `The category ${JSON.stringify(name)} is not listed, so these commands are switched off:`,
      `${[...triggers].slice(0, MOST_NAMED).join(", ")}${more}. Once a category has checks, every`,
      "category and subfolder must be listed. If this one was renamed or mistyped, give it its",
      `listed name. If it is meant for everyone, paste this into "categories": ${lines[i]}`,
      ...isLastOfSeveral ? ["Or, if all those above are too, paste:", ...lines] : [],
    ];
    report("error", ["categories"], sentences.join(" "));
  }
}

/** Warns of a category whose checks protect nothing, as after its command folder was renamed. */
export function checkUnusedCategories({ config, files, guards, report }: Compilation): void {
  // The category may be used by a command made in chat, or by a file that has errors or was not read.
  const hasUnreadFiles = files.some(({ silenced }) => silenced) ||
    config.commandFolders.length > 0 && !files.length;
  if (config.editors || hasUnreadFiles) return;
  for (const name of Object.keys(config.categories)) {
    const key = fold(name.trim());
    if (guards.used.has(key) || !guards.declared.get(key)?.checks.length) continue;
    const text = "Has checks, but no command or folder has this name. Rename or remove it.";
    report("warning", ["categories", name], text);
  }
}
