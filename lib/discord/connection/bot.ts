/** Makes the discordeno bot, and keeps it connected until the process is told to stop. */
import { createBot, createDesiredPropertiesObject, delay, type InternalBot } from "discordeno";
import { withinTime } from "../../commands/waiting.ts";
import { log } from "../../host/log.ts";
import { type GatewayOptions, openGateway } from "./gateway.ts";
import { addRetries } from "./rest.ts";

export interface Login {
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
  // Not the `proxy` option, which would turn rate limiting off.
  if (apiUrl) bot.rest.baseUrl = apiUrl;
  addRetries(bot.rest);
  return bot;
}

/** Runs until SIGINT or SIGTERM, and then gives `drained` a few seconds. */
export async function stayConnected(
  bot: InternalBot,
  { drained, ...options }: GatewayOptions & { drained(): Promise<unknown> },
): Promise<void> {
  await Promise.race([openGateway(bot, options), untilSignal()]);
  log("Stopping.");
  bot.gateway.events.message = undefined;
  await withinTime(drained(), DRAIN_LIMIT);
  // Code 1000 shows the bot as offline at once. The pause lets the close frame out.
  await bot.gateway.shutdown(1000, "Stopping");
  await delay(100);
}

function untilSignal(): Promise<void> {
  return new Promise((resolve) => {
    Deno.addSignalListener("SIGINT", resolve);
    Deno.addSignalListener(Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM", resolve);
  });
}
