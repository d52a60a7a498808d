/**
 * Handles /command, the slash version of the commands that edit a server's own commands. It
 * autocompletes their names, and for `add` and `edit` it opens a form (a Discord modal) in which to
 * type the text.
 */
import { type DiscordInteraction, InteractionTypes } from "discordeno";
import { carryOut, objectionTo } from "../../../commands.ts";
import { parseEach } from "../../commands/arguments.ts";
import { acts } from "../../commands/code.ts";
import type { World } from "../../commands/world.ts";
import { EDITING } from "../../compile/slash/registration.ts";
import type { Editing } from "../../editing/editing.ts";
import type { Catalog } from "../../model/catalog.ts";
import { type Parameter, parametersOf } from "../../model/command.ts";
import type { Asker, Reply } from "../../model/message.ts";
import { clip } from "../../text/shorten.ts";
import type { Choice } from "./choices.ts";
import { callerOf, refused, type SlashAnswer, toOptions } from "./run.ts";

const [TEXT_INPUT, LABEL, PARAGRAPH] = [4, 18, 2];
const LABEL_LIMIT = 45;
/**
 * An extra argument for a submitted form: a hash of the version of the command that the form
 * showed. It lets the edit detect that someone changed the command while the form was open.
 */
const STAMP: Parameter = { name: "stamp", slot: "{stamp}", type: "word" };

/**
 * Decides how to respond to an interaction with /command: with an answer to send, a `change` to
 * stored data for the caller to run, a `form` to open, or autocomplete `choices`. Returns undefined
 * if the interaction is not for /command.
 */
export async function answerEditing(
  catalog: Catalog,
  { interaction, asker, editing }: {
    interaction: DiscordInteraction;
    asker: Asker;
    editing: Editing;
  },
  world: World,
): Promise<
  | SlashAnswer
  | { change(): Promise<Reply[]> }
  | { form: object }
  | { choices: Choice[] }
  | undefined
> {
  const { id, type, data } = interaction;
  const { say } = catalog;
  const submitted = type === InteractionTypes.ModalSubmit;
  const [chosen] = data?.options ?? [];
  const [name, action = "", stamp = ""] = submitted
    ? data?.custom_id?.split(":") ?? []
    : [data?.name, chosen?.name];
  const command = name === EDITING && catalog.slash?.editing?.get(action);
  if (!command) return;
  const options = submitted ? readForm(data?.components) : toOptions(chosen.options ?? []);
  // Pass the interaction's ID as the message's ID, so that the database can recognise an
  // interaction that Discord delivers twice, and make the change only once.
  const message = { id, text: `/${EDITING} ${action}`, attachments: [] };
  const call = { ...callerOf(catalog, asker, world), command, mustAnswer: true, message };

  if (type === InteractionTypes.ApplicationCommandAutocomplete) {
    if (await objectionTo(catalog, call, world)) return { choices: [] };
    const names = await editing.completeName(asker, action, options.get("name") ?? "");
    return { choices: names.map((name) => ({ name, value: name })) };
  }
  if (submitted || !parametersOf(command).some(({ name }) => name === "text")) {
    const values = parseEach(command, ({ name }) => options.get(name) ?? "", say);
    if (submitted && values instanceof Map) values.set(STAMP, [stamp]);
    const run = async (): Promise<Reply[]> =>
      (await carryOut(catalog, { ...call, values }, world)).replies;
    return acts(command) ? { change: run } : { answer: run(), place: "private" };
  }

  const objection = await objectionTo(catalog, call, world);
  if (objection) return { answer: Promise.resolve(objection.replies), place: "private" };
  const form = await editing.openForm(asker, action, options.get("name") ?? "");
  if (typeof form === "string") return refused(form);
  return {
    form: {
      // The interaction's ID makes each form's ID unique. If an ID is reused, Discord on phones
      // fills the new form with the text of the earlier one.
      custom_id: [EDITING, action, form.stamp, id].join(":"),
      title: clip(`${message.text} ${form.name}`, LABEL_LIMIT),
      components: [{
        type: LABEL,
        label: clip(say(form.refused ? "formDraft" : "formText"), LABEL_LIMIT),
        // The command's name has no field, so the user can't switch the form to another command.
        // The name is stored as the text field's ID, which Discord sends back on submission.
        component: {
          type: TEXT_INPUT,
          custom_id: form.name,
          style: PARAGRAPH,
          value: form.text || undefined,
        },
      }],
    },
  };
}

function readForm(rows: unknown[] = []): Map<string, string> {
  const field = Object(rows[0]).component;
  return new Map([["name", field?.custom_id], ["text", field?.value]]);
}
