/** Answers a message by the config as it is now, and by what is stored. */
import { type Answer, respond } from "../../commands.ts";
import { after } from "../commands/later.ts";
import { afterPrefix, match, type Scope } from "../commands/match.ts";
import type { World } from "../commands/world.ts";
import { LIMITS } from "../config/limits.ts";
import { mayBeMeant } from "../help/suggest.ts";
import type { Message } from "../model/message.ts";
import { fold } from "../text/fold.ts";
import type { LiveConfig } from "./watch.ts";

export function respondLive(
  { catalog, store }: LiveConfig,
  message: Message,
  world: World,
): Answer {
  return after(
    store?.catalogForMessage(message, world) ?? catalog,
    (catalog) => respond(catalog, message, world),
  );
}

/** False if the text gets no answer whoever says it, which is cheaper to learn than who did. */
export function mayAnswer(
  { catalog, store }: LiveConfig,
  text: string,
  scope: Scope,
  world: World,
): boolean {
  const { index, config, enabled } = catalog;
  if (match(index, text, scope)) return true;
  const miss = afterPrefix(index, text, scope);
  if (!miss) return Boolean(store) && !index.prefixes.list[0];
  if (!miss.rest || world.hooks?.unknown) return true;
  const typed = fold(miss.rest.slice(0, LIMITS.trigger));
  const isNear = config.suggest ? mayBeMeant(typed) : undefined;
  return Boolean(
    isNear && enabled.some(({ key }) => isNear(key)) || store?.mayHave(scope.guildId ?? "", typed),
  );
}
