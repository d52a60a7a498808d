/** Shows the config's `activity` text as the bot's custom status on Discord. */
import { type BotStatusUpdate, delay, type GatewayManager, GatewayOpcodes } from "discordeno";
import { oneAtATime } from "../commands/waiting.ts";
import type { LiveConfig } from "../host/reload.ts";

const CUSTOM = 4;
/** Milliseconds between status changes. Discord allows 5 changes in 20 seconds. */
const GAP = 4100;

function presenceOf(state?: string): BotStatusUpdate & { afk: boolean } {
  const activities = state ? [{ type: CUSTOM, name: "Custom Status", state }] : [];
  return { since: null, afk: false, status: "online", activities };
}

/**
 * Makes every gateway login include the config's status. Returns a function to call after a reload,
 * which sends the status to Discord if it has changed.
 */
export function showActivity(gateway: GatewayManager, live: LiveConfig): () => void {
  let shown = live.catalog.config.activity;
  const inOrder = oneAtATime();
  gateway.makePresence = () => Promise.resolve(shown ? presenceOf(shown) : undefined);
  return () => {
    inOrder(async () => {
      if (shown === live.catalog.config.activity) return;
      shown = live.catalog.config.activity;
      for (const shard of gateway.shards.values()) {
        shard.send({ op: GatewayOpcodes.PresenceUpdate, d: presenceOf(shown) });
      }
      await delay(GAP);
    });
  };
}
