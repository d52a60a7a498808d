/** Discord's side of slash commands and components. */
import { botPermissions, channelIn, permissionsFor } from "./permissions.ts";
import {
  choicesBreach,
  failure,
  formBreach,
  messageBreach,
  pinged,
  registrationBreach,
} from "./rules.ts";
import { BOT, CHANNEL, GUILD, member, snowflake, USER, user } from "./world.ts";

const EPHEMERAL = 64;
/** The callback types that each type of interaction allows. */
const CALLBACKS = { 2: [4, 5, 9], 3: [4, 5, 6, 7, 9], 4: [8], 5: [4, 5] };
const done = () => new Response(null, { status: 204 });

export function createInteractions(gateway, guilds) {
  const open = new Map();

  /** `shown` is what the user sees of the answer: new messages, or the one that was pressed. */
  function start(type, data, options = {}) {
    const { from = USER, dm, roles = [], channel = CHANNEL, message, server = GUILD } = Object(
      options,
    );
    const guild = guilds.find(({ id }) => id === server);
    const who = dm ? { user: user(from) } : {
      guild_id: server,
      channel: channelIn(guild, channel),
      app_permissions: `${botPermissions(guild, channel)}`,
      member: {
        ...member(roles),
        user: user(from),
        permissions: `${permissionsFor(guild, channel, from, roles)}`,
      },
    };
    const [id, token] = [snowflake(), `secret${crypto.randomUUID()}`];
    const state = Object({ id, type, message, at: Date.now(), shown: [] });
    open.set(token, state);
    const event = { id, token, type, data, application_id: BOT.id, channel_id: channel, ...who };
    gateway.dispatch("INTERACTION_CREATE", { ...event, version: 1 });
    return state;
  }

  const shown = (body) => ({
    ...body,
    ephemeral: !!(body.flags & EPHEMERAL),
    pinged: pinged(body),
  });

  function callback({ type, data = Object() }, id, token) {
    const state = open.get(token);
    if (state?.callback) return failure(400, 40060);
    if (state?.id !== id || Date.now() - state.at > interactions.patience) {
      return failure(404, 10062);
    }
    const breach = !CALLBACKS[state.type].includes(type) && "wrong callback type" ||
      type === 8 && choicesBreach(data.choices) || type === 9 && formBreach(data) ||
      [4, 7].includes(type) && messageBreach(data);
    if (breach) return failure(400, 50035, breach);
    Object.assign(state, {
      callback: type,
      choices: data.choices,
      flags: data.flags,
      form: type === 9 && data,
    });
    if (type === 4) state.shown.push(shown(data));
    if (type === 7) state.shown.push(Object.assign(state.message, data));
    return done();
  }

  /** What follows a callback. It can't change whether the first answer is ephemeral. */
  const later = (act) => (body, token) => {
    const state = open.get(token);
    if (!state?.callback) return failure(404, 10015);
    const breach = body && messageBreach(body);
    return breach ? failure(400, 50035, breach) : act(state, body);
  };
  function edit(state, body) {
    const { callback, message, flags } = state;
    return state.shown[0] = callback === 6
      ? Object.assign(message, body)
      : shown({ ...body, flags });
  }
  function followUp(state, body) {
    if (state.deleted) return failure(404, 10008);
    if (state.callback === 5 && !state.shown.length) return edit(state, body);
    state.shown.push(shown(body));
    return body;
  }

  /** Stores commands as Discord does: with its own fields, without defaults, in another order. */
  function overwrite(commands) {
    const breach = registrationBreach(commands);
    if (breach) return failure(400, 50035, breach);
    const lean = JSON.stringify(commands, (_, v) => v === false || v?.length === 0 ? undefined : v);
    interactions.overwrites++;
    return interactions.commands = JSON.parse(lean?.replaceAll("\ufe0f", "") ?? "[]").reverse().map(
      (
        command,
      ) => ({
        id: snowflake(),
        version: snowflake(),
        default_member_permissions: null,
        dm_permission: true,
        nsfw: false,
        ...command,
      }),
    );
  }

  /** Types each option as it was registered, as the client does. */
  function dataFor(name, values, focused?) {
    const { options = [] } = interactions.commands.find((command) => command.name === name) ?? {};
    const typeOf = (name) => options.find((option) => option.name === name)?.type ?? 3;
    const given = Object.entries(values)
      .map(([name, value]) => ({ name, value, type: typeOf(name), focused }));
    return { id: snowflake(), type: 1, name, ...given.length && { options: given } };
  }

  const interactions = {
    commands: Array<ReturnType<typeof JSON.parse>>(),
    overwrites: 0,
    /** How long Discord waits for a first response. */
    patience: 3000,
    slash: (name, values = {}, who = {}) => start(2, dataFor(name, values), who),
    type: (name, values, who = {}) => start(4, dataFor(name, values, true), who),
    subcommand: (name, sub, values, who = {}) =>
      start(2, { type: 1, name, options: [{ ...dataFor(sub, values), type: 1 }] }, who),
    typeIn: (name, sub, values, who = {}) =>
      start(4, { type: 1, name, options: [{ ...dataFor(sub, values, true), type: 1 }] }, who),
    /** Sends a form in, with this text in each field. */
    submit({ custom_id, components }, text, who = {}) {
      const filled = components.map(({ type, component: { custom_id, value } }) => ({
        type,
        component: { type: 4, custom_id, value: text ?? value },
      }));
      return start(5, { custom_id, components: filled }, who);
    },
    /** Presses the button, or picks the menu's option, that has this label. */
    press(message, label, who = {}) {
      for (const { type, custom_id, ...it } of message.components.flatMap((r) => r.components)) {
        const picked = it.options?.find((option) => option.label === label);
        if (!picked && (it.label !== label || it.disabled)) continue;
        const data = { custom_id, component_type: type, values: picked && [picked.value] };
        return start(3, data, { ...who, message });
      }
      throw new Error(`There is no ${label} to press.`);
    },
    routes: [
      [
        /^GET \/applications\/\d+\/commands$/,
        ({ with_localizations }) =>
          interactions.commands.map((command) =>
            with_localizations === "true" ? command : { ...command, name_localizations: undefined }
          ),
      ],
      [/^PUT \/applications\/\d+\/commands$/, overwrite],
      [/^POST \/interactions\/(\d+)\/([\w-]+)\/callback$/, callback],
      [/^POST \/webhooks\/\d+\/([\w-]+)$/, later(followUp)],
      [/^PATCH \/webhooks\/\d+\/([\w-]+)\/messages\/@original$/, later(edit)],
      [
        /^DELETE \/webhooks\/\d+\/([\w-]+)\/messages\/@original$/,
        later((state) => (state.deleted = true, state.shown.shift(), done())),
      ],
    ] as [RegExp, (body, ...ids: string[]) => unknown][],
  };
  return interactions;
}
