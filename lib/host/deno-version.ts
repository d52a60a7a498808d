/** Ends the process on a Deno that is too old. The entry imports this first, so no other code runs. */
import util from "node:util";

// The newest things that the bot uses. A named import of a missing one would be a SyntaxError.
if (!("parseEnv" in util && "getOrInsert" in Map.prototype)) {
  console.error(
    `The bot needs Deno 2.9 or later, and this is ${Deno.version.deno}. ` +
      "Get it with: npm install -g deno",
  );
  Deno.exit(1);
}
