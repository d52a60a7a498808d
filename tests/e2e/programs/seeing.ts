// Commands that tell what they can see of their message.
import { start } from "../../../main.ts";

await start({
  commands: [
    { trigger: "Cadence see", run: ({ message }) => JSON.stringify(message) },
    { trigger: "Cadence whisper", run: () => ({ text: "Psst", private: true }) },
    { trigger: "Cadence vault", run: () => "Gold", check: ({ asker }) => asker.id === "5" },
  ],
  hooks: { unknown: ({ text }) => `No ${text} here.` },
});
