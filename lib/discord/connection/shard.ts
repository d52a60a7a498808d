/**
 * discordeno's shard, with one way back from every kind of disconnection. On its own it redials
 * without pause, gives up its session if a resume fails, and awaits a close handshake that a dead
 * connection never completes.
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

export interface Supervisor {
  /** The sequence number of a frame that need not be parsed. */
  skim(frame: string): number | undefined;
  /** Resolves when Discord allows this shard's next IDENTIFY. */
  turn(): Promise<void>;
  /** A login or a resume has succeeded. */
  ready(): void;
  /** A login threw. Returns whether to try again. If not, the supervisor ends the process. */
  mayRetry(error: unknown): boolean;
  /** Discord closed with a code after which the same IDENTIFY would only fail again. */
  refused(code: number): void;
}

const REFUSALS = [4004, 4010, 4011, 4012, 4013, 4014];
const SESSION_ENDED = [4003, 4007, 4009];
const NO_READY = "no READY";
const DONE = Promise.resolve();
const DIAL_TIMEOUT = 10_000;
/** READY can take minutes in an outage. This many of Discord's heartbeats are ten minutes. */
const BEATS_UNTIL_READY = 15;
/** A connection that lasted this long ends a run of failures. */
const STABLE = 30_000;
/** The longest wait between logins, for each shard. It keeps them under Discord's 1,000 a day. */
const IDENTIFY_CAP = 120_000;
/**
 * Discord sometimes cuts off every RESUME of a session, although a new login would work. After this
 * many, which take at most 90 s, the session is given up. Dials that open no socket don't count.
 */
const MOST_RESUMES = 6;

export class ReconnectingShard extends DiscordenoShard {
  #supervisor: Supervisor;
  #timer?: ReturnType<typeof setTimeout>;
  #failures = 0;
  /** Those sent since the last stable connection. */
  #identifies = 0;
  /** The RESUMEs that were sent since the last one that worked. */
  #resumes = 0;
  #greeted = false;
  #upSince?: number;
  /** Why the shard is down, as the log has it. */
  #reason?: string;

  constructor(options: ShardCreateOptions, supervisor: Supervisor) {
    super(options);
    this.#supervisor = supervisor;
  }

  /**
   * Resumes the session, or starts one. Until READY or RESUMED, either `turn` is being awaited or
   * the timer is running, so every way to fail leads to `#reconnect` or to the supervisor.
   */
  logIn(): void {
    this.#greeted = false;
    super.resume().catch((error) => {
      if (this.#supervisor.mayRetry(error)) this.#reconnect(describeFailure(error));
    });
  }

  /** Lets go of the socket at once: nothing more is heard from it. */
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
    // Not an async function: a promise for each line of chat would show in the CPU time.
    const skipped = this.#upSince && this.#supervisor.skim(message.data);
    if (skipped) this.previousSequenceNumber = skipped;
    // Not the error itself, which may quote someone's chat.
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
      // With no interval, discordeno's own rate limit would never let another packet out.
      if (!(interval > 0)) return Promise.resolve(this.#reconnect("a malformed Hello"));
      if (!this.#upSince) this.#reconnectIn(BEATS_UNTIL_READY * interval, NO_READY);
      this.#greeted = true;
      if (this.sessionId) this.#resumes++;
      else this.#identifies++;
    }
    // discordeno would take an absent `s` for the new sequence number, and later resume from 0.
    if (typeof packet.s !== "number") packet.s = null;
    return super.handleDiscordPacket(packet);
  }

  /** With a heartbeat of a second or less, discordeno leaves itself no room even to IDENTIFY. */
  override calculateSafeRequests(): number {
    return Math.max(super.calculateSafeRequests(), 10);
  }

  /** Gets each packet that discordeno could read, and passes it on without the camelCase copy. */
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
    // Any code but 1000 and 1001 keeps the session open to be resumed.
    this.close(ShardSocketCloseCodes.ResumeClosingOldConnection, "Reconnecting");
    if (this.#upSince && Date.now() - this.#upSince > STABLE) this.#failures = this.#identifies = 0;
    if (reason !== this.#reason) log(`Shard ${this.id} is reconnecting (${reason}).`);
    this.#reason = reason;
    this.#upSince = undefined;
    if (this.sessionId && (this.#resumes >= MOST_RESUMES || reason === NO_READY)) {
      log(`Shard ${this.id} can't resume, and logs in anew. It misses what was said meanwhile.`);
      this.sessionId = undefined;
    }
    // The session's own host may be gone for good.
    if (this.#failures >= 5) this.resumeGatewayUrl = "";
    const wait = this.#greeted && !this.sessionId
      ? backoff(this.#identifies, IDENTIFY_CAP * this.connection.totalShards)
      : backoff(this.#failures);
    this.#failures++;
    this.#timer = setTimeout(() => this.logIn(), wait);
  }
}
