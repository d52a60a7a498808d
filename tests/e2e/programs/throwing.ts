import { start } from "../../../main.ts";

await start({ commands: [{ trigger: "throw", run: () => Promise.reject(new Error("Broken")) }] });
