/**
 * An example of a bot that is extended in TypeScript. It adds two commands written in code, a hook
 * that logs each command, and a discordeno event handler that welcomes new members.
 */
import { GatewayIntents } from "discordeno";
import { type CodeAnswer, defineCommand, start } from "cadence-bot";

const ping = defineCommand({
  trigger: "Cadence ping",
  description: "Shows the gateway's latency.",
  parameters: [{ name: "shard", type: "integer", min: 0, default: 0 }],
  run({ args, bot }): string {
    const latency = bot?.gateway.shards.get(args.shard)?.heart.rtt;
    return latency === undefined ? "Pong! No heartbeat yet." : `Pong! ${latency} ms`;
  },
});

const inspect = defineCommand({
  trigger: "Cadence inspect",
  description: "Describes the file that you attach.",
  check: ({ asker }) => asker.guildId !== undefined || "Ask me that in a server.",
  async run({ message, asker, bot }): Promise<CodeAnswer> {
    const [file] = message.attachments;
    if (!file) return { text: `Attach a file, ${message.authorName}.`, private: true };
    if (message.id) await bot?.rest.addReaction(asker.channelId, message.id, "👀");
    return { embed: { title: file.name, description: `${file.size} bytes`, color: "teal" } };
  },
});

await start({
  commands: [ping, inspect],
  hooks: { after: ({ command }) => console.error(`Ran ${command.trigger}`) },
  intents: GatewayIntents.GuildMembers,
  setup(bot): void {
    bot.events.guildMemberAdd = async ({ guildId }, user): Promise<void> => {
      const { systemChannelId } = await bot.rest.getGuild(guildId);
      if (!systemChannelId) return;
      await bot.rest.sendMessage(systemChannelId, { content: `Welcome, <@${user.id}>!` });
    };
  },
});
