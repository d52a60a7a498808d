/** /command: the five editing commands by slash, where add and edit open a form. */
import type { DiscordInteraction } from "discordeno";
import { ifAllowed, invoke } from "../../commands.ts";
import { parseEach } from "../commands/arguments.ts";
import type { World } from "../commands/world.ts";
import { EDITING } from "../compile/registration.ts";
import type { Catalog } from "../model/catalog.ts";
import { parametersOf } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import type { MessageKey } from "../model/sentences.ts";
import type { Store } from "../store/store.ts";
import { clip } from "../text/shorten.ts";
import { toOptions } from "./payload.ts";
import { callerOf, type Outcome } from "./slash.ts";

const [TEXT_INPUT, LABEL] = [4, 18];
const [SHORT, PARAGRAPH] = [1, 2];
const FORM_SUBMIT = 5;

/** An answer, or a form to open. Nothing, if the interaction is not about editing. */
export async function answerEditing(
  catalog: Catalog,
  { interaction, asker, store }: { interaction: DiscordInteraction; asker: Asker; store: Store },
  world: World,
): Promise<Outcome | { form: object } | undefined> {
  const { id, type, data } = interaction;
  const submitted = type === FORM_SUBMIT;
  const [chosen] = data?.name === EDITING && data.options || [];
  const action = submitted ? data?.custom_id?.split(`${EDITING}:`)[1] : chosen?.name;
  const command = catalog.slash?.editing?.get(action ?? "");
  if (!command) return;
  const options = submitted ? fieldsOf(data?.components) : toOptions(chosen.options ?? []);
  const caller = callerOf(catalog, asker, world);
  // The ID lets the store tell an interaction that Discord delivers twice.
  const call = {
    ...caller,
    command,
    mustAnswer: true,
    message: { id, text: `/${EDITING} ${action}`, attachments: [] },
  };
  if (submitted || parametersOf(command).length === 1) {
    const values = parseEach(command, ({ name }) => options.get(name) ?? "", catalog.say);
    return { answer: invoke(catalog, { ...call, values }, world), place: "private" };
  }

  const refused = await ifAllowed(catalog, call, world, () => []);
  if (refused.length) return { answer: Promise.resolve(refused), place: "private" };
  const name = options.get("name") ?? "";
  const field = (custom_id: string, label: MessageKey, style: number, value?: string): object => ({
    type: LABEL,
    label: clip(catalog.say(label), 45),
    component: {
      type: TEXT_INPUT,
      custom_id,
      style,
      value: value && [...value].slice(0, 4000).join(""),
    },
  });
  const components = [
    field("name", "formName", SHORT, name),
    field("text", "formText", PARAGRAPH, await store.formText(asker, name)),
  ];
  return {
    form: { custom_id: `${EDITING}:${action}`, title: `/${EDITING} ${action}`, components },
  };
}

/** What was typed in a form, by each field's ID. */
function fieldsOf(rows: unknown[] = []): Map<string, string> {
  const inputs = rows.flatMap((row) => Object(row).components ?? Object(row).component ?? []);
  return new Map(inputs.map(({ custom_id, value }) => [custom_id, value]));
}
