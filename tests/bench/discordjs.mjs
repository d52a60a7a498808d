// The usual discord.js bot: a loop over the triggers.
import { readFileSync } from "node:fs";
import process from "node:process";
import { Client, GatewayIntentBits as Intents } from "discord.js";

const commands = Object.entries(JSON.parse(readFileSync("config.json")).customCommands.startsWith);
const client = new Client({
  intents: [Intents.Guilds, Intents.GuildMessages, Intents.DirectMessages, Intents.MessageContent],
  rest: { api: process.env.DISCORD_API_URL },
});
client.on("messageCreate", ({ author, content, channel }) => {
  if (author.bot) return;
  for (const [trigger, response] of commands) {
    if (content.startsWith(trigger)) return channel.send(response);
  }
});
client.login(process.env.DISCORD_TOKEN);
