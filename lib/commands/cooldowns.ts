/**
 * Enforces cooldowns, which limit how often a command may be used. Uses are counted in a "window"
 * of time that opens with the first use. The counts are kept apart from the config, so that
 * reloading the config doesn't reset them.
 */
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
  /** By server ID, the windows of the commands that the server's members made in chat. */
  servers: Map<string, LRUCache<string, Window>>;
  sweptAt: number;
}

export const createCooldowns = (): Cooldowns => ({
  windows: new Map(),
  servers: new Map(),
  sweptAt: 0,
});

const SWEEP_EVERY = 60_000;
/**
 * Makes the store for one server's windows. When full, it drops the least recently used window. It
 * sets `maxSize` because with `max`, lru-cache allocates room for all entries up front.
 */
const boundedWindows = (): LRUCache<string, Window> =>
  new LRUCache({ maxSize: 5000, sizeCalculation: () => 1 });

/**
 * Returns the ID of the group that shares one count, such as the user or the channel. A thread
 * counts as its parent channel, or people could dodge a cooldown by opening a new thread.
 */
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
 * Counts one use against a cooldown. `name` identifies what is limited, such as a command. Returns
 * undefined if the use is allowed. Otherwise `wait` is the number of milliseconds until the next
 * allowed use, and `again` is true if a use was already refused in this window.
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
