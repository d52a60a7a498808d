import { MessageAsker } from "../../../lib/discord/servers/askers.ts";
import { trackGuilds } from "../../../lib/discord/servers/guilds.ts";
import { bits, PERMISSIONS } from "../../../lib/model/permissions.ts";
import { assertEquals } from "../../assert.ts";

const sum = (names) => `${names ? bits(...names.split(" ")) : 0}`;
const role = (id, names, position = 0) => ({
  id,
  name: `role ${id}`,
  position,
  permissions: sum(names),
});
const overwrite = (id, allow, deny = "") => ({ id, allow: sum(allow), deny: sum(deny) });
const channel = (permission_overwrites, more = {}) => (
  { id: "10", guild_id: "1", type: 0, name: "general", permission_overwrites, ...more }
);
const BASE = "VIEW_CHANNEL SEND_MESSAGES EMBED_LINKS";

function server(overwrites = Array<object>(), more = {}) {
  const guilds = new Map();
  trackGuilds(guilds, "GUILD_CREATE", {
    id: "1",
    owner_id: "9",
    roles: [
      role("1", BASE),
      role("2", "MANAGE_CHANNELS", 1),
      role("3", "", 2),
      role("4", "ADMINISTRATOR"),
    ],
    channels: [channel(overwrites, more)],
    threads: [{ id: "11", parent_id: "10" }],
  });
  const asker = ({ id = "5", roles = Array<string>(), at = "10", until = "" } = {}) =>
    new MessageAsker(guilds, id, {
      guild_id: "1",
      channel_id: at,
      member: { roles, communication_disabled_until: until },
    });
  const held = (who = {}) => {
    const { permissions = 0n } = asker(who);
    const names = PERMISSIONS.filter((name) => permissions & bits(name));
    return names.length === PERMISSIONS.length ? "all" : names.join(" ");
  };
  return {
    asker,
    held,
    event: (type, data) => trackGuilds(guilds, type, { guild_id: "1", ...data }),
  };
}

Deno.test("permission names have Discord's bits", () => {
  const names = [
    "ADMINISTRATOR",
    "MANAGE_MESSAGES",
    "MODERATE_MEMBERS",
    "SEND_VOICE_MESSAGES",
    "SEND_POLLS",
  ];
  assertEquals(names.map((name) => bits(name)), [3n, 13n, 40n, 46n, 49n].map((n) => 1n << n));
});

Deno.test("overwrites apply for everyone, then roles, then the member", () => {
  const M = "MANAGE_CHANNELS";
  const cases = [
    [[], true],
    [[overwrite("1", "", M)], false],
    [[overwrite("2", M), overwrite("1", "", M)], true],
    [[overwrite("2", "", M), overwrite("1", M)], false],
    [[overwrite("2", M), overwrite("3", "", M)], true],
    [[overwrite("5", "", M), overwrite("2", M)], false],
    [[overwrite("5", M), overwrite("3", "", M)], true],
    [[overwrite("4", "", M), overwrite("6", "", M)], true],
  ] as const;
  for (const [overwrites, allowed] of cases) {
    assertEquals(
      server([...overwrites]).held({ roles: ["2", "3"] }),
      allowed ? `${M} ${BASE}` : BASE,
    );
  }
});

Deno.test("the owner and administrators have every permission, whatever denies it", () => {
  const { held } = server([overwrite("1", "", "VIEW_CHANNEL")]);
  const until = "2030-01-01";
  assertEquals([held({ id: "9" }), held({ roles: ["4"], until }), held({ roles: ["2"] })], [
    "all",
    "all",
    "",
  ]);
});

Deno.test("time-outs, threads and voice channels take permissions away", () => {
  assertEquals(server().held({ roles: ["2"], until: "2030-01-01" }), "VIEW_CHANNEL");
  assertEquals(server().held({ until: "1960-01-01" }), BASE);
  assertEquals(server().held({ at: "11" }), "VIEW_CHANNEL");
  const threadsOnly = server([overwrite("1", "SEND_MESSAGES_IN_THREADS", "SEND_MESSAGES")]);
  assertEquals(threadsOnly.held({ at: "11" }), `${BASE} SEND_MESSAGES_IN_THREADS`);
  assertEquals(threadsOnly.held(), "VIEW_CHANNEL SEND_MESSAGES_IN_THREADS");
  assertEquals(server([], { type: 2 }).held({ roles: ["2"] }), BASE);
});

Deno.test("events keep roles, channels and threads current", () => {
  const { asker, held, event } = server();
  const roles = () => asker({ roles: ["2", "3", "7"] }).roles?.map(({ id }) => id).join("");
  const parentOf = (at) => asker({ at }).channel?.id;
  const steps = [
    ["GUILD_ROLE_CREATE", { role: role("7", "", 2) }, roles, "3721"],
    ["GUILD_ROLE_UPDATE", { role: role("2", "", 5) }, roles, "2371"],
    ["GUILD_ROLE_DELETE", { role_id: "3" }, roles, "271"],
    [
      "GUILD_UPDATE",
      { id: "1", owner_id: "5", roles: [role("1", "")] },
      () => held() + roles(),
      "all1",
    ],
    ["CHANNEL_UPDATE", channel([], { nsfw: true }), () => asker({ at: "11" }).channel?.nsfw, true],
    ["CHANNEL_CREATE", channel([], { id: "20" }), () => parentOf("20"), "20"],
    ["THREAD_CREATE", { id: "21", parent_id: "20" }, () => parentOf("21"), "20"],
    [
      "THREAD_UPDATE",
      { id: "21", parent_id: "20", thread_metadata: { archived: true } },
      () => parentOf("21"),
      undefined,
    ],
    [
      "THREAD_UPDATE",
      { id: "21", parent_id: "20", thread_metadata: { archived: false } },
      () => parentOf("21"),
      "20",
    ],
    [
      "THREAD_LIST_SYNC",
      { channel_ids: ["20"], threads: [{ id: "22", parent_id: "20" }] },
      () => ["11", "21", "22"].map(parentOf).join(),
      "10,,20",
    ],
    ["THREAD_DELETE", { id: "22" }, () => parentOf("22"), undefined],
    ["CHANNEL_DELETE", { id: "10" }, () => asker({ at: "11" }).permissions, undefined],
    ["GUILD_DELETE", { id: "1", guild_id: undefined }, () => asker().roles?.[0].name, ""],
  ] as const;
  for (const [type, data, look, expected] of steps) {
    event(type, data);
    assertEquals(look(), expected, type);
  }
});
