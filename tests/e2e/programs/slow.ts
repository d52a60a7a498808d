// "Cadence wait" answers only once someone says "release".
import { start } from "../../../main.ts";

const released = Promise.withResolvers<string>();
await start({
  commands: [
    { trigger: "Cadence wait", run: () => released.promise },
    { trigger: "Cadence fail later", run: () => released.promise.then(() => Promise.reject("No")) },
    { trigger: "Cadence mute", run() {} },
    { trigger: "Cadence boom", run: () => Promise.reject(new Error("Boom")) },
  ],
  setup(bot) {
    bot.events.messageCreate = ({ content }) =>
      content === "release" && released.resolve("Done waiting.");
  },
});
