import { GatewayIntents } from "discordeno";
import { defineCommand, start } from "../main.ts";

const ping = defineCommand({
  trigger: "Cadence ping",
  description: "Shows the gateway's latency.",
  parameters: [{ name: "shard", type: "integer", min: 0, default: 0 }],
  run({ args, bot }): string {
    const latency = bot?.gateway.shards.get(args.shard)?.heart.rtt;
    return latency === undefined ? "Pong! No heartbeat yet." : `Pong! ${latency} ms`;
  },
});

await start({
  commands: [ping],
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
