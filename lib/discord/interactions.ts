/** Answers Discord's interactions: slash commands, their autocomplete, and presses. */
import {
  type DiscordInteraction,
  InteractionResponseTypes as Responses,
  InteractionTypes,
  type InternalBot,
  MessageFlags,
} from "discordeno";
import { withinTime } from "../commands/waiting.ts";
import { refusal, withoutEmbed } from "../commands/replies.ts";
import type { World } from "../commands/world.ts";
import type { LiveConfig } from "../host/watch.ts";
import { causeOf } from "../model/failure.ts";
import type { Asker, Reply } from "../model/message.ts";
import { bits } from "../model/permissions.ts";
import { complete } from "./complete.ts";
import { answerEditing } from "./forms.ts";
import { toBody, toOptions } from "./payload.ts";
import { type Outcome, press, refused, runSlash } from "./slash.ts";

/** Discord waits 3 seconds for a first response, and 15 minutes for the rest. */
const DEFER_AFTER = 1000;
const TOKEN_LIFE = 14 * 60_000;
const ALREADY_ACKNOWLEDGED = 40060;
/** These requests are outside the global rate limit, and carry their own token. */
const URGENT = { runThroughQueue: false, unauthorized: true };

const isEphemeral = ({ delivery }: Reply): boolean =>
  delivery === "private" || delivery === "refusal";

export async function answerInteraction(
  { catalog, store }: LiveConfig,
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
      // A retry after a lost response finds its first attempt's work done.
      .catch((error) => causeOf(error).code === ALREADY_ACKNOWLEDGED || Promise.reject(error));
  }

  async function deliver({ answer, place }: Outcome): Promise<void> {
    const flags = (ephemeral = false): number =>
      ephemeral || place === "private" ? MessageFlags.Ephemeral : 0;
    const fresh = (reply: Reply): object => {
      const body = toBody(reply);
      return { ...body, flags: body.flags | flags(isEphemeral(reply)) };
    };
    const edit = (reply: Reply): Promise<unknown> =>
      rest.patch(original, { ...URGENT, body: toBody(reply) });
    const followUp = (reply: Reply): Promise<unknown> =>
      rest.post(webhook, { ...URGENT, body: fresh(reply) });
    const pressed = place === "pressed";
    const early = await withinTime(answer, Math.max(deferAt - Date.now(), 0));
    if (!early && pressed) await acknowledge(Responses.DeferredUpdateMessage);
    else if (!early) {
      await acknowledge(Responses.DeferredChannelMessageWithSource, { flags: flags() });
    }
    const replies = early ?? await withinTime(answer, TOKEN_LIFE) ?? refusal(catalog.say("failed"));
    const [first = refusal(catalog.say("done"))[0], ...more] = mayEmbed
      ? replies
      : replies.flatMap(withoutEmbed);

    if (early && pressed && !isEphemeral(first)) {
      await acknowledge(Responses.UpdateMessage, toBody(first));
    } else if (early) await acknowledge(Responses.ChannelMessageWithSource, fresh(first));
    else if (!isEphemeral(first) || place === "private") await edit(first);
    else if (pressed) await followUp(first);
    else {
      // A deferred answer can't be made ephemeral, so a follow-up takes its place. Discord's docs
      // make a follow-up a message of its own only once that answer has been edited.
      await edit({ text: "…" });
      await followUp(first);
      await rest.delete(original, URGENT);
    }
    for (const reply of more) await followUp(reply);
  }

  const editing = store && await answerEditing(catalog, { interaction, asker, store }, world);
  if (editing && "form" in editing) return acknowledge(Responses.Modal, editing.form);
  if (editing && "answer" in editing) return deliver(editing);
  if (editing) return acknowledge(Responses.ApplicationCommandAutocompleteResult, editing);

  // What the config doesn't know is for a program's own handler, if there is one.
  const ours = !events.interactionCreate;
  if (type === InteractionTypes.ApplicationCommandAutocomplete) {
    const typed = `${options.find(({ focused }) => focused)?.value ?? ""}`;
    const choices = await complete(catalog, { name, typed, asker }, world);
    if (!choices && !ours) return;
    return acknowledge(Responses.ApplicationCommandAutocompleteResult, { choices: choices ?? [] });
  }
  const outcome = type === InteractionTypes.MessageComponent
    ? press(catalog, { id: custom_id, picked: values?.[0], asker }, world)
    : data?.type === 1 &&
      await runSlash(catalog, { name, options: toOptions(options), asker }, world);
  if (outcome) await deliver(outcome);
  else if (ours) await deliver(refused(catalog.say("noSuchCommand")));
}
