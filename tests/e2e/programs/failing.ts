import { start } from "../../../main.ts";

// Fails for all but chat, which alone has a message's ID.
await start({
  hooks: {
    before: ({ message }) => message.id ?? JSON.parse(""),
    error: () => ({ text: "Psst", private: true }),
  },
});
