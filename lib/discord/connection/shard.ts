/**
 * discordeno's shard, with one way back from every kind of disconnection. On its own it redials
 * without pause, gives up its session if a resume fails, and awaits a close handshake that a dead
 * connection never completes.
 */
import {
  DiscordenoShard,
  type DiscordGatewayPayload,
  GatewayOpcodes,
  type ShardCreateOptions,
  ShardSocketCloseCodes,
} from "discordeno";
import { log } from "../../host/log.ts";
import { backoff } from "./pace.ts";

export interface Supervisor {
  /** The sequence number of a frame that need not be parsed. */
  skim(frame: string): number | undefined;
  /** Resolves when Discord allows this shard's next IDENTIFY. */
  turn(): Promise<void>;
  /** Discord closed with a code after which the same IDENTIFY would only fail again. */
  refused(code: number): void;
}

const REFUSALS = [4004, 4010, 4011, 4012, 4013, 4014];
const SESSION_ENDED = [4003, 4007, 4009];
const DONE = Promise.resolve();
const DIAL_TIMEOUT = 10_000;
/** A connection that lasted this long ends a run of failures. */
const STABLE = 30_000;
/** The longest wait between logins, for each shard. It keeps them under Discord's 1,000 a day. */
const IDENTIFY_CAP = 120_000;

export class ReconnectingShard extends DiscordenoShard {
  #supervisor: Supervisor;
  #timer?: ReturnType<typeof setTimeout>;
  #failures = 0;
  /** Those sent since the last stable connection. */
  #identifies = 0;
  #greeted = false;
  #upSince?: number;

  constructor(options: ShardCreateOptions, supervisor: Supervisor) {
    super(options);
    this.#supervisor = supervisor;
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
    this.#greeted = false;
    this.#timer = setTimeout(() => this.#reconnect("no answer"), DIAL_TIMEOUT);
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
    if (REFUSALS.includes(code)) return this.#supervisor.refused(code);
    if (SESSION_ENDED.includes(code)) this.sessionId = undefined;
    this.#reconnect(`close code ${code}`);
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
    const { op, t, d } = packet;
    if (op === GatewayOpcodes.Reconnect || op === GatewayOpcodes.InvalidSession) {
      if (op === GatewayOpcodes.InvalidSession && !d) this.sessionId = undefined;
      return Promise.resolve(this.#reconnect(`opcode ${op}`));
    }
    // READY can take minutes in an outage. From here on, heartbeats tell whether the line is alive.
    if (op === GatewayOpcodes.Hello) {
      clearTimeout(this.#timer);
      this.#greeted = true;
      if (!this.sessionId) this.#identifies++;
    }
    if (t === "READY" || t === "RESUMED") this.#upSince = Date.now();
    if (t === "RESUMED") log(`Resumed shard ${this.id}.`);
    // discordeno would take an absent `s` for the new sequence number, and later resume from 0.
    if (typeof packet.s !== "number") packet.s = null;
    return super.handleDiscordPacket(packet);
  }

  /** With a heartbeat of a second or less, discordeno leaves itself no room even to IDENTIFY. */
  override calculateSafeRequests(): number {
    return Math.max(super.calculateSafeRequests(), 10);
  }

  /** Passes the event on as it came. discordeno's own makes a camelCase copy of each. */
  override forwardToBot(packet: DiscordGatewayPayload): void {
    this.events.message?.(this, packet);
  }

  #reconnect(reason: string): void {
    // Any code but 1000 and 1001 keeps the session open to be resumed.
    this.close(ShardSocketCloseCodes.ResumeClosingOldConnection, "Reconnecting");
    if (this.#upSince && Date.now() - this.#upSince > STABLE) this.#failures = this.#identifies = 0;
    if (this.#upSince || !this.#failures) log(`Shard ${this.id} is reconnecting (${reason}).`);
    this.#upSince = undefined;
    // The session's own host may be gone for good.
    if (this.#failures >= 5) this.resumeGatewayUrl = "";
    const wait = this.#greeted && !this.sessionId
      ? backoff(this.#identifies, IDENTIFY_CAP * this.connection.totalShards)
      : backoff(this.#failures);
    this.#failures++;
    this.#timer = setTimeout(() => super.resume(), wait);
  }
}
