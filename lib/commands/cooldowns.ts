/** How often a command may be used. The count lives outside the config, so a reload keeps it. */
import type { Cooldown } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { failedCheck } from "./checks.ts";

export interface Cooldowns {
  windows: Map<string, { start: number; end: number; calls: number; refused: boolean }>;
  sweptAt: number;
}

export const createCooldowns = (): Cooldowns => ({ windows: new Map(), sweptAt: 0 });

const SWEEP_EVERY = 60_000;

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
  const { windows } = state;
  if (now - state.sweptAt > SWEEP_EVERY) {
    state.sweptAt = now;
    for (const [key, { end }] of windows) if (end <= now) windows.delete(key);
  }
  if (cooldown.exempt && !failedCheck(cooldown.exempt, asker)) return;
  const key = `${name} ${sharedBy(cooldown.bucket, asker)}`;
  const length = cooldown.per * 1000;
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
