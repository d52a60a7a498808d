// The least that a discordeno bot can be: four properties, and a loop over the triggers.
import { createBot, GatewayIntents as Intents } from "discordeno";

const config = JSON.parse(Deno.readTextFileSync("config.json"));
const commands = Object.entries<string>(config.customCommands.startsWith);
const bot = createBot({
  token: Deno.env.get("DISCORD_TOKEN")!,
  intents: Intents.Guilds | Intents.GuildMessages | Intents.DirectMessages | Intents.MessageContent,
  desiredProperties: {
    message: { content: true, channelId: true, author: true },
    user: { toggles: true },
  },
});
bot.rest.baseUrl = Deno.env.get("DISCORD_API_URL")!;
bot.events.messageCreate = (message) => {
  if (message.author.bot) return;
  for (const [trigger, content] of commands) {
    if (message.content.startsWith(trigger)) {
      return bot.rest.sendMessage(message.channelId, { content });
    }
  }
};
await bot.start();
