/**
 * Responds to Discord's interactions: slash commands, autocomplete requests, submitted forms, and
 * presses of buttons and menus.
 */
import {
  type DiscordInteraction,
  InteractionResponseTypes as Responses,
  InteractionTypes,
  type InternalBot,
  MessageFlags,
} from "discordeno";
import { refusal, withoutEmbed } from "../../commands/replies.ts";
import { withinTime } from "../../commands/waiting.ts";
import type { World } from "../../commands/world.ts";
import type { LiveConfig } from "../../host/reload.ts";
import { causeOf } from "../../model/failure.ts";
import type { Asker, Reply } from "../../model/message.ts";
import { bits } from "../../model/permissions.ts";
import { toBody } from "../chat/payload.ts";
import { complete } from "./complete.ts";
import { answerEditing } from "./forms.ts";
import { press, refused, runSlash, type SlashAnswer, toOptions } from "./run.ts";

/**
 * Discord waits only 3 seconds for a first response. If the answer isn't ready after this many
 * milliseconds, the bot defers: it acknowledges the interaction now, and answers later.
 */
const DEFER_AFTER = 1000;
/** How long to wait for a deferred answer. Discord accepts one for 15 minutes. */
const TOKEN_LIFE = 14 * 60_000;
const ALREADY_ACKNOWLEDGED = 40060;
/**
 * Request options for responses to an interaction. They skip the queue, because Discord's global
 * rate limit doesn't apply, and omit the bot's token, because the URL has the interaction's own.
 */
const URGENT = { runThroughQueue: false, unauthorized: true };

const isEphemeral = ({ delivery }: Reply): boolean =>
  delivery === "private" || delivery === "refusal";

function asNewMessage(reply: Reply): object {
  const body = toBody(reply);
  return { ...body, flags: body.flags | (isEphemeral(reply) ? MessageFlags.Ephemeral : 0) };
}

export async function answerInteraction(
  { catalog, editing }: LiveConfig,
  { interaction, asker }: { interaction: DiscordInteraction; asker: Asker },
  world: World & { bot: InternalBot },
): Promise<void> {
  const { rest, events } = world.bot;
  const { id, token, type, data, application_id, app_permissions, guild_id } = interaction;
  const mayEmbed = !guild_id || !app_permissions ||
    (BigInt(app_permissions) & bits("EMBED_LINKS")) !== 0n;
  const { name = "", options = [], custom_id = "", values } = data ?? {};
  const deferAt = Date.now() + DEFER_AFTER;
  const webhook = `/webhooks/${application_id}/${token}`;
  const original = `${webhook}/messages/@original`;

  async function acknowledge(type: Responses, data?: object): Promise<void> {
    await rest.post(`/interactions/${id}/${token}/callback`, { ...URGENT, body: { type, data } })
      // If Discord got the first attempt but its response was lost, the retry fails with "already
      // acknowledged". That counts as success.
      .catch((error) => causeOf(error).code === ALREADY_ACKNOWLEDGED || Promise.reject(error));
  }

  const edit = (reply: Reply): Promise<unknown> =>
    rest.patch(original, { ...URGENT, body: toBody(reply) });
  const followUp = (reply: Reply): Promise<unknown> =>
    rest.post(webhook, { ...URGENT, body: asNewMessage(reply) });

  async function deliver({ answer, place }: SlashAnswer): Promise<void> {
    const flags = place === "private" ? MessageFlags.Ephemeral : 0;
    const pressed = place === "pressed";
    const early = await withinTime(answer, Math.max(deferAt - Date.now(), 0));
    if (!early && pressed) await acknowledge(Responses.DeferredUpdateMessage);
    else if (!early) {
      await acknowledge(Responses.DeferredChannelMessageWithSource, { flags });
    }
    const replies = early ?? await withinTime(answer, TOKEN_LIFE) ?? refusal(catalog.say("failed"));
    const [first = refusal(catalog.say("done"))[0], ...more] = replies
      .flatMap((reply) => mayEmbed ? reply : withoutEmbed(reply))
      .map((reply): Reply => place === "private" ? { ...reply, delivery: "private" } : reply);

    if (early && pressed && !isEphemeral(first)) {
      await acknowledge(Responses.UpdateMessage, toBody(first));
    } else if (early) await acknowledge(Responses.ChannelMessageWithSource, asNewMessage(first));
    else if (!isEphemeral(first) || place === "private") await edit(first);
    else if (pressed) await followUp(first);
    else {
      // The deferral was public, but this reply must be ephemeral (seen only by the asker), which
      // an edit can't make it. So send it as a follow-up and delete the deferred message. Edit that
      // message first: by Discord's docs, only then is a follow-up a separate message.
      await edit({ text: "…" });
      await followUp(first);
      await rest.delete(original, URGENT);
    }
    for (const reply of more) await followUp(reply);
  }

  /**
   * Defers first, and changes stored data only if Discord accepts the deferral. After a resumed
   * connection, Discord replays interactions that have expired, and refuses to defer those. This
   * order keeps the bot from making a change that the user was told had failed.
   */
  async function deliverChange(change: () => Promise<Reply[]>): Promise<void> {
    await acknowledge(Responses.DeferredChannelMessageWithSource, {
      flags: MessageFlags.Ephemeral,
    });
    // If Discord delivers an interaction twice, `change` returns no replies the second time.
    for (const [page, reply] of (await change()).entries()) {
      await (page ? followUp({ ...reply, delivery: "private" }) : edit(reply));
    }
  }

  const order = editing && await answerEditing(catalog, { interaction, asker, editing }, world);
  if (order && "form" in order) return acknowledge(Responses.Modal, order.form);
  if (order && "change" in order) return deliverChange(order.change);
  if (order && "answer" in order) return deliver(order);
  if (order) return acknowledge(Responses.ApplicationCommandAutocompleteResult, order);

  // A program that embeds the bot may have its own `interactionCreate` handler. If so, leave
  // interactions that the config doesn't know to that handler, and don't respond to them here.
  const ours = !events.interactionCreate;
  if (type === InteractionTypes.ApplicationCommandAutocomplete) {
    const typed = `${options.find(({ focused }) => focused)?.value ?? ""}`;
    const choices = await complete(catalog, { name, typed, asker }, world);
    if (!choices && !ours) return;
    return acknowledge(Responses.ApplicationCommandAutocompleteResult, { choices: choices ?? [] });
  }
  const slashAnswer = type === InteractionTypes.MessageComponent
    ? press(catalog, { id: custom_id, picked: values?.[0], asker }, world)
    : data?.type === 1 &&
      await runSlash(catalog, { name, options: toOptions(options), asker }, world);
  if (slashAnswer) await deliver(slashAnswer);
  else if (ours) await deliver(refused(catalog.say("noSuchCommand")));
}
