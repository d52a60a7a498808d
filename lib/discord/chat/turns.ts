/** Gives each message a turn in its channel: when work on it begins, and when its answer goes on. */
import { pause } from "../../commands/waiting.ts";
import { AnswerOrder } from "./answer-order.ts";
import { StartOrder } from "./start-order.ts";

interface Channel {
  starts: StartOrder;
  answers: AnswerOrder;
  /** How many of its messages have no answer yet. */
  unanswered: number;
}

const newChannel = (): Channel => ({
  starts: new StartOrder(),
  answers: new AnswerOrder(),
  unanswered: 0,
});

export class Turns {
  /** Only the channels that have unanswered messages. */
  #channels = new Map<string, Channel>();

  /** Gives what `decide` gives, after the channel's earlier messages, unless those take too long. */
  take<T>(channelId: string, decide: () => Promise<T>, runsCode = false): Promise<T> {
    const channel = this.#channels.getOrInsertComputed(channelId, newChannel);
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

  /** Resolves once every message that has come so far has its answer. */
  async ended(): Promise<void> {
    do await pause(); while (this.#channels.size);
  }
}
