/**
 * Lists the radio settings of the original CadenceBot (za419/CadenceBot). This bot has no radio,
 * but it accepts and ignores these settings, so that a config written for the original still loads.
 */
import type { Path } from "../model/command.ts";

export const RADIO_COMMANDS = "play stop nowplaying search request library status history"
  .split(" ");

export const RADIO_SETTINGS =
  `API stream bitrate logging padLog playAutoselectChannels roundtripDelayMs locale
  statusUpdateIntervalMs maxCachedAlbumArts enableRequestTags useGuildTagsForRequests allowInsecure
  enableLogMailing logMailCommand enableConfigEcho configEchoCommand`.split(/\s+/);

export function isRadioSetting(path: Path): boolean {
  const key = String(path.at(-1));
  if (path.length === 1) return RADIO_SETTINGS.includes(key);
  return path.length === 2 && /^command(s|Descriptions)$/.test(String(path[0])) &&
    RADIO_COMMANDS.includes(key);
}
