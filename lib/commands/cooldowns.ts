/** How often a command may be used. The count lives outside the config, so a reload keeps it. */
import { LRUCache } from "lru-cache";
import type { Cooldown } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { failedCheck } from "./checks.ts";

interface Window {
  start: number;
  end: number;
  calls: number;
  refused: boolean;
}

export interface Cooldowns {
  /** The windows of the config's commands. */
  windows: Map<string, Window>;
  /** The windows of the commands that each server made. */
  servers: Map<string, LRUCache<string, Window>>;
  sweptAt: number;
}

export const createCooldowns = (): Cooldowns => ({
  windows: new Map(),
  servers: new Map(),
  sweptAt: 0,
});

const SWEEP_EVERY = 60_000;
/** Forgets the window that was used longest ago. With `max`, it would take all its memory at once. */
const boundedWindows = (): LRUCache<string, Window> =>
  new LRUCache({ maxSize: 5000, sizeCalculation: () => 1 });

/** A thread counts as its channel, or opening one would be a way around. */
function sharedBy(bucket: Cooldown["bucket"], asker: Asker): string {
  const { id, guildId, channel, roles } = asker;
  const channelId = channel?.id ?? asker.channelId;
  return {
    global: "",
    user: id,
    member: `${guildId} ${id}`,
    channel: channelId,
    category: channel?.categoryId ?? channelId,
    guild: guildId ?? id,
    role: roles?.[0]?.id ?? guildId ?? id,
  }[bucket];
}

/**
 * Spends a use of what `name` stands for. If none is left, gives the milliseconds to wait, and
 * whether that was said before.
 */
export function spendUse(
  state: Cooldowns,
  name: string,
  cooldown: Cooldown,
  asker: Asker,
  now: number,
): { wait: number; again: boolean } | undefined {
  if (now - state.sweptAt > SWEEP_EVERY) {
    state.sweptAt = now;
    for (const windows of [state.windows, ...state.servers.values()]) {
      for (const [key, { end }] of [...windows]) if (end <= now) windows.delete(key);
    }
  }
  if (cooldown.exempt && !failedCheck(cooldown.exempt, asker)) return;
  const key = `${name} ${sharedBy(cooldown.bucket, asker)}`;
  const length = cooldown.per * 1000;
  const { server } = cooldown;
  const windows = server
    ? state.servers.getOrInsertComputed(server, boundedWindows)
    : state.windows;
  const open = windows.get(key);
  const window = open && now < open.start + length
    ? open
    : { start: now, end: 0, calls: 0, refused: false };
  window.end = window.start + length;
  windows.set(key, window);
  if (window.calls < cooldown.rate) {
    window.calls++;
    return;
  }
  const again = window.refused;
  window.refused = true;
  return { wait: window.end - now, again };
}
