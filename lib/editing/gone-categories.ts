/**
 * Tells the owner which commands made in chat are switched off because their category had checks,
 * and the config no longer lists it. Without this, the log would say so only once someone calls
 * one.
 */
import { eachInSlices } from "../commands/waiting.ts";
import { overrulerOf } from "../compile/stored.ts";
import { readMarkdown } from "../config/markdown/read.ts";
import { allVersions, serversWithCommands } from "../store/commands.ts";
import { fold } from "../text/fold.ts";
import type { Host } from "./host.ts";

/** The search ends once it has found this many, because it has to read every server's commands. */
const MOST_NAMED = 20;
const REMEDY = 'Give the command another category with "command edit", or list that one in ' +
  '"categories" again, with its checks. Listing it with none makes its commands public.';

/** `gone` has the keys of those categories. */
export async function logGoneCategories(
  { db, warn, current }: Host,
  gone: string[],
): Promise<void> {
  if (!gone.length) return;
  const found: { name: string; server: string; category: string }[] = [];
  for (const server of await db.read(() => serversWithCommands(db))) {
    if (found.length > MOST_NAMED) break;
    await eachInSlices(await db.read(() => allVersions(db, server)), ({ name, source }) => {
      if (found.length > MOST_NAMED || !source.includes("category")) return;
      const { category = "" } = readMarkdown({ file: "", text: source }, name).definition ?? {};
      // If the config has taken the command's name, that name isn't silent.
      if (gone.includes(fold(category.trim())) && !overrulerOf(current().catalog, name, server)) {
        found.push({ name, server, category });
      }
    });
  }
  for (const { name, server, category } of found.slice(0, MOST_NAMED)) {
    warn(
      `warning: The command "${name}" of server ${server} is switched off, because its category ` +
        `"${category}" had checks and is no longer in the config. ${REMEDY}`,
    );
  }
  if (found.length > MOST_NAMED) {
    warn('warning: More commands are switched off for that reason. "command list" names them.');
  }
}
