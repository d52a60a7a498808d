/**
 * Keeps each channel's messages in order while their answers are worked out concurrently. Every
 * message takes a "turn", which controls when work on it starts (`StartOrder`) and when its answer
 * is released for sending (`AnswerOrder`).
 */
import { pause } from "../../commands/waiting.ts";
import { AnswerOrder } from "./answer-order.ts";
import { StartOrder } from "./start-order.ts";

class Channel {
  starts = new StartOrder();
  answers = new AnswerOrder();
  /** How many of the channel's messages are still waiting for their answer to be released. */
  unanswered = 0;
}

export class Turns {
  /** By channel ID. A channel is removed as soon as it has no unanswered messages. */
  #channels = new Map<string, Channel>();

  /**
   * Calls `decide` and settles with its result, but only after the results for the channel's
   * earlier messages, unless those take too long. Set `runsCode` if the message may run a command
   * in code or a hook, whose effects the next message should see.
   */
  take<T>(channelId: string, decide: () => Promise<T>, runsCode = false): Promise<T> {
    const channel = this.#channels.getOrInsertComputed(channelId, () => new Channel());
    const { starts, answers } = channel;
    const turn = answers.join();
    channel.unanswered++;
    const work = (): Promise<T> => {
      answers.startClock(turn);
      return decide();
    };
    const finish = (settle: () => void): void =>
      answers.finish(turn, () => {
        if (--channel.unanswered === 0) this.#channels.delete(channelId);
        settle();
      });
    return new Promise((resolve, reject) => {
      starts.begin(work, runsCode).then(
        (answer) => finish(() => resolve(answer)),
        (error) => finish(() => reject(error)),
      );
    });
  }

  /** Resolves once no message in any channel is still waiting for its answer to be released. */
  async ended(): Promise<void> {
    do await pause(); while (this.#channels.size);
  }
}
