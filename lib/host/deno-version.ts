/**
 * Exits with a clear message if Deno is too old for the bot. main.ts imports this file first, so
 * the check happens before any other code can fail on a missing feature.
 */
import util from "node:util";

// These are the newest features that the bot uses. `util` is imported as a whole because on an old
// Deno, `import { parseEnv }` would throw a SyntaxError before this check could run.
if (!("parseEnv" in util && "getOrInsert" in Map.prototype)) {
  console.error(
    `The bot needs Deno 2.9 or later, and this is ${Deno.version.deno}. ` +
      "Get it with: npm install -g --allow-scripts=deno deno",
  );
  Deno.exit(1);
}
