/**
 * Connects this process's shards (its connections to Discord's gateway), within Discord's limits on
 * logins. It also decides which failed logins are fatal, and tells the owner how to fix them.
 */
import { type Camelize, delay, type DiscordGetGatewayBot, GatewayIntents } from "discordeno";
import type { GatewayManager, RestManager } from "discordeno";
import type { Shards } from "../../host/cli.ts";
import { Fatal, log } from "../../host/log.ts";
import { WRONG_TOKEN } from "../../host/token.ts";
import { causeOf, describeFailure } from "../../model/failure.ts";
import { backoff, createPacer } from "./pace.ts";
import { ReconnectingShard, type Supervisor } from "./shard.ts";

type Info = Camelize<DiscordGetGatewayBot>;

/**
 * Milliseconds between logins (IDENTIFY packets). Discord divides shards into `maxConcurrency`
 * buckets, and allows each bucket one login in 5 seconds.
 */
const IDENTIFY_GAP = 5300;

const REMEDIES: Record<number, string> = {
  4004: WRONG_TOKEN,
  4010: "Discord refused the shard numbers: correct --shards, or leave it out.",
  4011: "Discord wants more shards: raise the total in --shards, or start again without it.",
};

const INTENT_REFUSED = 4014;
const PRIVILEGED = {
  "Message Content": GatewayIntents.MessageContent,
  "Server Members": GatewayIntents.GuildMembers,
  "Presence": GatewayIntents.GuildPresences,
};

function remedy(code: number, intents: number): string {
  if (code !== INTENT_REFUSED) {
    return REMEDIES[code] ?? `Discord refused the bot (code ${code}): update the bot.`;
  }
  const names = Object.entries(PRIVILEGED).flatMap(([name, bit]) => intents & bit ? name : []);
  return `Discord refused the ${names.join(" or ")} intent: switch it on under Privileged ` +
    "Gateway Intents, on the Bot page at https://discord.com/developers/applications. " +
    "From 10,000 users on, apply for it there, and again each year.";
}

export interface GatewayOptions extends Pick<Supervisor, "skim"> {
  shards?: Shards;
  /**
   * Called when Discord refuses a privileged intent. Returns whether the bot should log in again
   * without the Message Content intent.
   */
  doWithoutContent(): boolean;
}

const DISCORDS_API = "https://discord.com/api";

/**
 * Decides whether an error during login is fatal. Returns a `Fatal` that tells the owner what to
 * fix, or undefined if the bot should try again. Once the bot has logged in, `apiUrl` is known to
 * be right, so only a refused token is fatal, whatever other error a proxy may return.
 */
export function fatalIn(error: unknown, apiUrl: string, hasLoggedIn: boolean): Fatal | undefined {
  const { status = 0 } = causeOf(error);
  if (status === 401) return new Fatal(WRONG_TOKEN);
  if (hasLoggedIn || status === 429 || status >= 500) return;
  const remedy = apiUrl === DISCORDS_API
    ? "check this machine's network, and any proxy or firewall. Discord may also have blocked " +
      "this machine's address, which happens on shared hosts."
    : "check DISCORD_API_URL.";
  return new Fatal(`Can't reach the gateway (${describeFailure(error)}): ${remedy}`);
}

/**
 * Fetches the gateway's details, and waits if too few of today's logins are left. There must be
 * enough for every shard, in any process, to log in once and still leave one unused. Discord counts
 * the logins of all shards together, and may reset the bot's token when they run out.
 */
async function infoWithLogins(rest: RestManager, shards?: number): Promise<Info> {
  while (true) {
    const info = await rest.getSessionInfo();
    const { remaining, resetAfter, maxConcurrency } = info?.sessionStartLimit ?? {};
    if (!(maxConcurrency > 0 && info.shards > 0 && Number.isFinite(remaining + resetAfter))) {
      throw new Error("the answer is not Discord's");
    }
    if (remaining > (shards ?? info.shards)) return info;
    log(`Discord allows no more logins today. Waiting ${Math.ceil(resetAfter / 60_000)} min.`);
    await delay(Math.max(resetAfter, 1000));
  }
}

async function firstInfo(rest: RestManager, shards?: number): Promise<Info> {
  for (let failures = 0;; failures++) {
    try {
      return await infoWithLogins(rest, shards);
    } catch (error) {
      const fatal = fatalIn(error, rest.baseUrl, false);
      if (fatal) throw fatal;
      log(`Still waiting for Discord (${describeFailure(error)}).`);
      await delay(backoff(failures));
    }
  }
}

/**
 * Connects the shards and keeps them connected, so it never resolves. If the bot can't log in, it
 * rejects with a `Fatal` that says how to fix that.
 */
export async function openGateway(
  { gateway, rest }: { gateway: GatewayManager; rest: RestManager },
  { shards, skim, doWithoutContent }: GatewayOptions,
): Promise<never> {
  const info = gateway.connection = await firstInfo(rest, shards?.total);
  const { first, last, total } = shards ?? { first: 0, last: info.shards - 1, total: info.shards };
  Object.assign(gateway, {
    url: info.url,
    firstShardId: first,
    lastShardId: last,
    totalShards: total,
  });

  const { maxConcurrency } = info.sessionStartLimit;
  const turns = Array.from({ length: maxConcurrency }, () => createPacer(IDENTIFY_GAP));

  let hasLoggedIn = false;
  const ready = (): void => void (hasLoggedIn = true);

  return new Promise((_, reject) => {
    const mayRetry = (error: unknown): boolean => {
      const fatal = fatalIn(error, rest.baseUrl, hasLoggedIn);
      if (fatal) reject(fatal);
      return !fatal;
    };
    for (let id = first; id <= last; id++) {
      let retried = false;
      const refused = (code: number): void => {
        const text = remedy(code, gateway.intents);
        if (code !== INTENT_REFUSED || retried || !doWithoutContent()) {
          return reject(new Fatal(text));
        }
        if (gateway.intents & GatewayIntents.MessageContent) {
          log(`${text} Until a restart with it, only slash commands, DMs and mentions work.`);
        }
        retried = true;
        gateway.intents &= ~GatewayIntents.MessageContent;
        shard.logIn();
      };
      const { events, logger, makePresence } = gateway;
      const options = { id, connection: gateway, events, logger, makePresence };
      let firstLogin = true;
      const turn = async (): Promise<void> => {
        if (!firstLogin) gateway.url = (await infoWithLogins(rest, total)).url;
        firstLogin = false;
        await turns[id % maxConcurrency]();
      };
      const shard = new ReconnectingShard(options, { turn, ready, refused, mayRetry, skim });
      gateway.shards.set(id, shard);
      shard.logIn();
    }
  });
}
