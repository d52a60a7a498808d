/** A server with the role Mods, and a bot whose category Staff needs that role. */
import { until } from "./discord.ts";
import { EDITABLE } from "./editing.ts";
import { guild } from "./world.ts";

export const MODS = { id: "700000000000000006", name: "Mods", position: 2, permissions: "0" };
const heading = (id, name) => ({ id, type: 4, name, permission_overwrites: [] });
export const SUPPORT = heading("600000000000000007", "Support");
export const guilds = () => [guild({
  roles: [...guild().roles, MODS],
  channels: [SUPPORT, heading("600000000000000008", "general"), {
    ...guild().channels[0],
    parent_id: SUPPORT.id,
  }],
})];
const [member, moderator] = [{}, { roles: [MODS.id] }];
export const withCategory = (name) => ({
  ...EDITABLE,
  suggest: false,
  commandFolders: ["tags"],
  categories: { [name]: { checks: { roles: ["Mods"] } } },
});
export const STAFF = withCategory("Staff");

/** The answer to a message, or "" if the next message is answered first. */
export async function answerTo(discord, text, who) {
  const from = discord.posts.length;
  discord.say(text, who);
  discord.say("!say done");
  await until(() => discord.posts.slice(from).some(({ content }) => content === "done"));
  return discord.posts.slice(from, -1).map(({ content }) => content).join("\n");
}

export const answersTo = async (discord, text) => [
  await answerTo(discord, text, member),
  await answerTo(discord, text, moderator),
];
export const RESTRICTED = ["Sorry, this command needs the role Mods.", "1234"];

/** Makes a change, and returns what the bot logs until it has taken the change or refused it. */
export async function saving(bot, change) {
  const from = bot.output.stderr.length;
  change();
  const logged = () => bot.output.stderr.slice(from);
  await until(() => /Reloaded|Keeping the last/.test(logged()), logged);
  return logged();
}

export const save = (bot, name, content) => saving(bot, () => bot.write(name, content));
