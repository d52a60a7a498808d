import { Fatal } from "../../../lib/host/log.ts";
import { start } from "../../../main.ts";

await start({
  setup(bot) {
    bot.events.messageCreate = () => void Promise.reject(new Fatal("Fix it."));
  },
});
