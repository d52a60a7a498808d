import { assertEquals, assertMatch } from "../assert.ts";
import { answers } from "../bot.ts";
import { countingReads, source, storingBot } from "../editing/bot.ts";

const listedIn = (text) => text.match(/(?<=^> - !)\S+/gm);

Deno.test("a stored command answers in its server only, by name or alias, also after a restart", async () => {
  const first = await storingBot();
  await first.ask(`!command add "green tea" ${source("aliases: [sencha]", "Hot")}`);
  for (const bot of [first, await storingBot({ suggest: true }, first.db)]) {
    await answers(bot, { "!Green  TEA?": "Hot", "!sencha": "Hot", "!senchas x": /^(Did you.*)?$/ });
    await answers(bot, { "!sencha": "" }, { guildId: "2" });
    await answers(bot, { "!sencha": "" }, { guildId: undefined });
  }
});

Deno.test("help, search and suggestions follow each edit", async () => {
  await answers(await storingBot({ suggest: true }), {
    "!command add kettle Boils": /^Added/,
    "!help boils": /!kettle/,
    "!ketle": "Did you mean !kettle?",
    "!command edit kettle Whistles": /^Changed/,
    "!help whistles": /!kettle/,
    "!kettle": "Whistles",
    "!command remove kettle": /^Removed/,
    "!help kettle": /^Sorry/,
  });
});

Deno.test("help.sort puts stored commands among the config's", async () => {
  for (const sort of [true, false]) {
    const { ask } = await storingBot({ help: { sort } });
    for (const name of ["s10", "s9", "a"]) await ask(`!command add ${name} x`);
    assertEquals(
      listedIn(await ask("!help other")),
      sort ? ["a", "rules", "s9", "s10", "say"] : ["rules", "say", "a", "s10", "s9"],
    );
  }
});

Deno.test("a stored command never answers in place of one of the config", async () => {
  const { ask, db } = await storingBot();
  await ask(`!command add tea ${source("aliases: [chai, brew]", "Stored")}`);
  const customCommands = { equalTo: { "!chai": "Mine" }, startsWith: { "!tea p": "Mine" } };
  await answers(await storingBot({ customCommands }, db), {
    "!tea please": "Mine",
    "!chai?": "",
    "!brew": "Stored",
  });
});

Deno.test("askers who come at once share one load, and a call reads only its command", async () => {
  const { ask, db } = await storingBot();
  for (const name of "abc") await ask(`!command add ${name} Text`);
  let reads = 0;
  const bot = await storingBot({}, countingReads(db, () => reads++));
  assertEquals([await bot.ask("!a"), reads], ["Text", 1]);
  const helps = await Promise.all(Array.from({ length: 9 }, () => bot.ask("!help other")));
  assertMatch(helps[8], /supports 5 commands/);
  assertEquals(reads, 3);
});

Deno.test("help that goes by DM offers no way on that works only in the server", async () => {
  const bot = await storingBot({ slash: true, help: { dm: true } });
  assertEquals((await bot.replies("!help"))[0].components?.length, 1);
  for (const name of "abcdefgh") {
    await bot.ask(`!command add ${name} ${source(`description: ${"x ".repeat(450)}`)}`);
  }
  const [{ text, components }] = await bot.replies("!help other");
  assertMatch(text, /say in the server: !help other 2$/);
  assertEquals(components, undefined);
});
