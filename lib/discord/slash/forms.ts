/** /command: the editing commands by slash. It completes names, and add and edit open a form. */
import { type DiscordInteraction, InteractionTypes } from "discordeno";
import { ifAllowed, invoke } from "../../../commands.ts";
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
import { callerOf, type Outcome, refused, toOptions } from "./run.ts";

const [TEXT_INPUT, LABEL, PARAGRAPH] = [4, 18, 2];
const LABEL_LIMIT = 45;
/** Tells the command which version the form showed. */
const STAMP: Parameter = { name: "stamp", slot: "{stamp}", type: "word" };

/** An answer, a change to make, a form, or names. Nothing, if the interaction is not about editing. */
export async function answerEditing(
  catalog: Catalog,
  { interaction, asker, editing }: {
    interaction: DiscordInteraction;
    asker: Asker;
    editing: Editing;
  },
  world: World,
): Promise<
  Outcome | { change(): Promise<Reply[]> } | { form: object } | { choices: Choice[] } | undefined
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
  // The ID lets the store tell an interaction that Discord delivers twice.
  const message = { id, text: `/${EDITING} ${action}`, attachments: [] };
  const call = { ...callerOf(catalog, asker, world), command, mustAnswer: true, message };

  if (type === InteractionTypes.ApplicationCommandAutocomplete) {
    if ((await ifAllowed(catalog, call, world, () => [])).length) return { choices: [] };
    const names = await editing.completeName(asker, action, options.get("name") ?? "");
    return { choices: names.map((name) => ({ name, value: name })) };
  }
  if (submitted || !parametersOf(command).some(({ name }) => name === "text")) {
    const values = parseEach(command, ({ name }) => options.get(name) ?? "", say);
    if (submitted && values instanceof Map) values.set(STAMP, [stamp]);
    const run = (): Promise<Reply[]> => invoke(catalog, { ...call, values }, world);
    return acts(command) ? { change: run } : { answer: run(), place: "private" };
  }

  const answer = ifAllowed(catalog, call, world, () => []);
  if ((await answer).length) return { answer, place: "private" };
  const form = await editing.openForm(asker, action, options.get("name") ?? "");
  if (typeof form === "string") return refused(form);
  return {
    form: {
      // Phones show an earlier form's text in a new form that has the same ID.
      custom_id: [EDITING, action, form.stamp, id].join(":"),
      title: clip(`${message.text} ${form.name}`, LABEL_LIMIT),
      components: [{
        type: LABEL,
        label: clip(say(form.refused ? "formDraft" : "formText"), LABEL_LIMIT),
        // The name can't be retyped, so a form is about one command. It travels as the field's ID.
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
  const fields = rows.map((row) => Object(row).component);
  // A form that an earlier release opened has two fields, which are called name and text.
  if (fields.length > 1) return new Map(fields.map(({ custom_id, value }) => [custom_id, value]));
  return new Map([["name", fields[0]?.custom_id], ["text", fields[0]?.value]]);
}
