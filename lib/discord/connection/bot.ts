/** Creates the discordeno bot, and keeps it connected until the process is told to stop. */
import { createBot, createDesiredPropertiesObject, delay, type InternalBot } from "discordeno";
import { withinTime } from "../../commands/waiting.ts";
import { log } from "../../host/log.ts";
import { type GatewayOptions, openGateway } from "./gateway.ts";
import { addRetries } from "./rest.ts";

interface Login {
  token: string;
  intents: number;
  apiUrl?: string;
}

const DRAIN_LIMIT = 5000;

export function createClient({ token, apiUrl, intents }: Login): InternalBot {
  const quiet = (): void => {};
  const logger = { debug: quiet, info: quiet, warn: quiet, error: quiet, fatal: quiet };
  const bot = createBot({
    token,
    intents,
    desiredProperties: createDesiredPropertiesObject({}, true),
    loggerFactory: () => logger,
  });
  // Set `baseUrl` directly, because discordeno's `proxy` option would turn rate limiting off.
  if (apiUrl) bot.rest.baseUrl = apiUrl;
  addRetries(bot.rest);
  return bot;
}

/**
 * Stays connected until SIGINT or SIGTERM. Before disconnecting, it waits a few seconds at most for
 * `drained`, which should resolve when the remaining answers have been sent.
 */
export async function stayConnected(
  bot: InternalBot,
  { drained, ...options }: GatewayOptions & { drained(): Promise<unknown> },
): Promise<void> {
  await Promise.race([openGateway(bot, options), untilSignal()]);
  log("Stopping.");
  bot.gateway.events.message = undefined;
  await withinTime(drained(), DRAIN_LIMIT);
  // Closing with code 1000 makes Discord show the bot as offline at once. The pause afterwards
  // gives the close frame time to be sent before the process exits.
  await bot.gateway.shutdown(1000, "Stopping");
  await delay(100);
}

function untilSignal(): Promise<void> {
  return new Promise((resolve) => {
    Deno.addSignalListener("SIGINT", resolve);
    Deno.addSignalListener(Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM", resolve);
  });
}
