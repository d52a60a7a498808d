import { answers } from "../bot.ts";
import { storingBot } from "./bot.ts";

const config = { enableDynamicBans: true, administrator: ["111", "9"], bannedUsers: ["6"] };

Deno.test("a ban holds for its time, after a restart too, and not for an administrator", async () => {
  const bot = await storingBot(config, undefined, { now: Date.now });
  await answers(bot, {
    "!ban <@5> 2 hours": "I will ignore <@5> for 2 h.",
    "!ban <@9>": /can't be banned/,
    "!unban <@6>": /only the config/,
  });
  const after = (hours, more = {}) =>
    storingBot({ ...config, ...more }, bot.db, { now: () => Date.now() + hours * 3_600_000 });
  const banned = { id: "5" };
  await answers(bot, { "!rules": "" }, banned);
  await answers(await after(1), { "!rules": "" }, banned);
  await answers(await after(3), { "!rules": "Be kind." }, banned);
  await answers(await after(1, { administrator: "5" }), { "!rules": "Be kind." }, banned);
  await answers(bot, { "!unban <@5>": /answer <@5> again/ });
  await answers(bot, { "!rules": "Be kind." }, banned);
  await answers(bot, { "!rules": "" }, { id: "6" });
});

Deno.test("the administrator lists the bans that hold", async () => {
  const bannedUsers = ["6", { id: "7", end: "2020-01-01" }, { id: "8", start: "2999-01-01" }];
  const bot = await storingBot({ ...config, bannedUsers }, undefined, { now: Date.now });
  await answers(bot, {
    "!ban <@5> 1 day": /^I will/,
    "!ban list": /^I ignore these users:\n- <@5> \(5\), until \d{4}-.* UTC\n- <@6> \(6\)$/,
  });
  await answers(bot, { "!ban list": /needs the bot's administrator/ }, { id: "2" });
  await answers(await storingBot({ ...config, bannedUsers: [] }), {
    "!ban list": "Nobody is banned.",
  });
});
