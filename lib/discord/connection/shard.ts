/**
 * A shard (one connection to Discord's gateway) that recovers from every kind of disconnection in
 * the same way, through `#reconnect`. It overrides three faults of discordeno's shard, which
 * reconnects without a pause, gives up its session if a resume fails, and waits for a close
 * handshake that a dead connection never completes.
 */
import {
  DiscordenoShard,
  type DiscordGatewayPayload,
  type DiscordHello,
  GatewayOpcodes,
  type ShardCreateOptions,
  ShardSocketCloseCodes,
} from "discordeno";
import { log } from "../../host/log.ts";
import { describeFailure } from "../../model/failure.ts";
import { backoff } from "./pace.ts";

/** What a shard needs from the code that manages all of this process's shards. */
export interface Supervisor {
  /**
   * If a raw frame is ordinary chat, which need not be parsed, returns its sequence number. Returns
   * undefined for any other frame.
   */
  skim(frame: string): number | undefined;
  /** Resolves when Discord allows this shard's next IDENTIFY. */
  turn(): Promise<void>;
  /** Called when a login or a resume has succeeded. */
  ready(): void;
  /** Called when a login throws. Returns whether to retry. If not, the supervisor stops the bot. */
  mayRetry(error: unknown): boolean;
  /** Called when Discord closes with a code that means the same login would only fail again. */
  refused(code: number): void;
}

const REFUSALS = [4004, 4010, 4011, 4012, 4013, 4014];
const SESSION_ENDED = [4003, 4007, 4009];
const NO_READY = "no READY";
const DONE = Promise.resolve();
const DIAL_TIMEOUT = 10_000;
/**
 * How many heartbeat intervals to wait for READY before reconnecting. At Discord's usual interval
 * this is about ten minutes, because READY can take minutes during an outage.
 */
const BEATS_UNTIL_READY = 15;
/** Once a connection has lasted this many milliseconds, earlier failures stop adding to waits. */
const STABLE = 30_000;
/**
 * The longest wait between a shard's logins, before it is multiplied by the number of shards. It
 * keeps all shards together under Discord's limit of 1,000 logins a day.
 */
const IDENTIFY_CAP = 120_000;
/**
 * How many RESUMEs in a row may fail before the shard gives up its session and logs in afresh.
 * Discord sometimes cuts off every RESUME of a session, although a new login would work. The
 * waits between these attempts add up to 90 s at most.
 * An attempt that never opens a socket doesn't count.
 */
const MOST_RESUMES = 6;

export class ReconnectingShard extends DiscordenoShard {
  #supervisor: Supervisor;
  #timer?: ReturnType<typeof setTimeout>;
  #failures = 0;
  /** How many IDENTIFYs (fresh logins) were sent since the last stable connection. */
  #identifies = 0;
  /** How many RESUMEs were sent since the last successful login or resume. */
  #resumes = 0;
  #greeted = false;
  #upSince?: number;
  /** The last reason logged for being disconnected, so that it isn't logged at every retry. */
  #reason?: string;

  constructor(options: ShardCreateOptions, supervisor: Supervisor) {
    super(options);
    this.#supervisor = supervisor;
  }

  /**
   * Resumes the session, or starts a new one. Until READY or RESUMED arrives, the shard is always
   * either waiting for the supervisor's `turn` or has `#timer` running. So a login can't hang
   * unnoticed: every failure reaches `#reconnect` or the supervisor.
   */
  logIn(): void {
    this.#greeted = false;
    super.resume().catch((error) => {
      if (this.#supervisor.mayRetry(error)) this.#reconnect(describeFailure(error));
    });
  }

  /** Closes the socket without waiting for the handshake, and ignores any further events on it. */
  override close(code: number, reason: string): Promise<void> {
    const { socket } = this;
    clearTimeout(this.#timer);
    this.stopHeartbeating();
    this.socket = undefined;
    if (socket) {
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close(code, reason);
    }
    return Promise.resolve();
  }

  override connect(): Promise<DiscordenoShard> {
    this.#reconnectIn(DIAL_TIMEOUT, "no answer");
    return super.connect();
  }

  override async identify(): Promise<void> {
    await this.#supervisor.turn();
    this.resumeGatewayUrl = "";
    this.sessionId = this.#upSince = undefined;
    this.previousSequenceNumber = null;
    return super.identify();
  }

  /** discordeno calls this after a missed heartbeat ACK. */
  override resume(): Promise<void> {
    return Promise.resolve(this.#reconnect("no heartbeat ACK"));
  }

  override async handleClose({ code }: CloseEvent): Promise<void> {
    await this.close(ShardSocketCloseCodes.Shutdown, "Closed");
    if (SESSION_ENDED.includes(code) || REFUSALS.includes(code)) this.sessionId = undefined;
    if (REFUSALS.includes(code)) this.#supervisor.refused(code);
    else this.#reconnect(`close code ${code}`);
  }

  override handleMessage(message: MessageEvent): Promise<void> {
    // This method is deliberately not async: creating a promise for every chat message that is
    // skipped would cost measurable CPU time.
    const skipped = this.#upSince && this.#supervisor.skim(message.data);
    if (skipped) this.previousSequenceNumber = skipped;
    // The log line leaves out the error, because its text may quote someone's chat.
    return skipped
      ? DONE
      : super.handleMessage(message).catch(() => log("Ignored a malformed event."));
  }

  override handleDiscordPacket(packet: DiscordGatewayPayload): Promise<void> {
    const { op, d } = packet;
    if (op === GatewayOpcodes.Reconnect || op === GatewayOpcodes.InvalidSession) {
      if (op === GatewayOpcodes.InvalidSession && !d) this.sessionId = undefined;
      return Promise.resolve(this.#reconnect(`opcode ${op}`));
    }
    if (op === GatewayOpcodes.Hello) {
      const interval = (d as DiscordHello | null)?.heartbeat_interval ?? 0;
      // discordeno derives its limit on sending from the heartbeat interval. Without an interval,
      // it would never send another packet.
      if (!(interval > 0)) return Promise.resolve(this.#reconnect("a malformed Hello"));
      if (!this.#upSince) this.#reconnectIn(BEATS_UNTIL_READY * interval, NO_READY);
      this.#greeted = true;
      if (this.sessionId) this.#resumes++;
      else this.#identifies++;
    }
    // `s` is the sequence number. If it is absent and not null, discordeno stores it all the same,
    // and later resumes from 0.
    if (typeof packet.s !== "number") packet.s = null;
    return super.handleDiscordPacket(packet);
  }

  /**
   * How many packets the shard may send in each rate-limit period. discordeno subtracts room for
   * heartbeats, and at an interval of a second or less that leaves no room even for IDENTIFY.
   */
  override calculateSafeRequests(): number {
    return Math.max(super.calculateSafeRequests(), 10);
  }

  /**
   * discordeno calls this with each packet that it has parsed. Unlike the method that it overrides,
   * this passes the packet on as it is, without making a copy with camelCase keys.
   */
  override forwardToBot(packet: DiscordGatewayPayload): void {
    if (packet.t === "READY" || packet.t === "RESUMED") {
      clearTimeout(this.#timer);
      this.#upSince = Date.now();
      this.#reason = undefined;
      this.#resumes = 0;
      this.#supervisor.ready();
    }
    if (packet.t === "RESUMED") log(`Resumed shard ${this.id}.`);
    this.events.message?.(this, packet);
  }

  #reconnectIn(wait: number, reason: string): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#reconnect(reason), wait);
  }

  #reconnect(reason: string): void {
    // Close with a code other than 1000 or 1001. Those two end the session, so it couldn't resume.
    this.close(ShardSocketCloseCodes.ResumeClosingOldConnection, "Reconnecting");
    if (this.#upSince && Date.now() - this.#upSince > STABLE) this.#failures = this.#identifies = 0;
    if (reason !== this.#reason) log(`Shard ${this.id} is reconnecting (${reason}).`);
    this.#reason = reason;
    this.#upSince = undefined;
    if (this.sessionId && (this.#resumes >= MOST_RESUMES || reason === NO_READY)) {
      log(`Shard ${this.id} can't resume, and logs in anew. It misses what was said meanwhile.`);
      this.sessionId = undefined;
    }
    // The host that Discord named for resuming may be gone for good, so fall back to the main URL.
    if (this.#failures >= 5) this.resumeGatewayUrl = "";
    const wait = this.#greeted && !this.sessionId
      ? backoff(this.#identifies, IDENTIFY_CAP * this.connection.totalShards)
      : backoff(this.#failures);
    this.#failures++;
    this.#timer = setTimeout(() => this.logIn(), wait);
  }
}
