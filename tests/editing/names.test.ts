/** Names, as moderators type them. */
import { answers } from "../bot.ts";
import { source, storingBot } from "./bot.ts";

Deno.test("a name of several words needs no quotes once it exists, and the longest wins", async () =>
  answers(await storingBot(), {
    '!command add "opening hours" 9 to 5': /^Added/,
    "!command edit opening hours 10 to 6": "Changed !opening hours.",
    "!command add opening Soon": /^Added !opening\./,
    "!command edit Opening  Hours 11 to 7": "Changed !opening hours.",
    '!command edit "opening" hours vary': "Changed !opening.",
    "!opening hours": "11 to 7",
    "!opening": "hours vary",
    "!command edit opening\nhours differ": "Changed !opening.",
    "!command show opening hours": /^!opening hours, last changed/,
    "!command remove opening hour": /^This server has no command !opening hour /,
    "!command remove opening hours": "Removed !opening hours.",
    "!command undo opening hours": /Now !opening hours says: 11 to 7$/,
    "!command redo opening hours": /It is removed/,
  }));

Deno.test("rename works with or without to", async () =>
  answers(await storingBot(), {
    '!command add "opening hours" x': /^Added/,
    "!command rename opening hours": "<new> is missing.",
    "!command rename opening hours to times": "Renamed !opening hours to !times.",
    "!command rename times to how to come": "Renamed !times to !how to come.",
    "!command rename how to come visit": "Renamed !how to come to !visit.",
    "!command rename visit us today": /^Do you mean !us today\? Put a new name .* in quotes/,
    '!command rename visit "to us"': "Renamed !visit to !to us.",
  }));

Deno.test("add shows how the text starts, unless checks restrict it", async () =>
  answers(await storingBot({ checks: { guildOnly: true } }), {
    "!command add how to join Ask a mod.": "Added !how. It says: to join Ask a mod.",
    "!command add end It was ||the butler||.": "Added !end. It says: It was ….",
    [`!command add door ${source("checks: {roles: Mods}")}`]: "Added !door.",
  }));

Deno.test("the usage's brackets and a closing colon are no part of a new name", async () => {
  for (
    const order of ["<wifi> <On the fridge>", "wifi: On the fridge", "<!wifi> [On the fridge]"]
  ) {
    await answers(await storingBot(), {
      [`!command add ${order}`]: "Added !wifi. It says: On the fridge",
      "!command remove <wifi>": "Removed !wifi.",
    });
  }
  await answers(await storingBot(), {
    "!command add c++ <T> is a type": "Added !c++. It says: <T> is a type",
    "!command add <site> <https://a.bc>": /^Added !site/,
    "!site": "<https://a.bc>",
    "!command add :tea: x": /^Added !:tea:\./,
    '!command add "wifi:" One': /^Added !wifi:\./,
    "!command edit wifi: Two": "Changed !wifi:.",
    "!command remove wifi:": "Removed !wifi:.",
    "!command undo wifi:": /Now !wifi: says: Two/,
  });
});

Deno.test("an order for a name that went, or is mistyped, changes no shorter one", async () =>
  answers(await storingBot({ customCommands: { equalTo: { "wifi rocks": "Yes" } } }), {
    "!command add wifi One": /^Added/,
    '!command add "wifi guest" Two': /^Added/,
    "!command rename wifi guest to visitors": /^Renamed/,
    "!command rename wifi guest to guests": /^This server has no command !wifi guest/,
    "!command edit wifi guest New": /^This server has no command !wifi guest/,
    "!command rename wifi gst guests:": /^Do you mean/,
    "!wifi": "One",
    "!command edit wifi rocks here": "Changed !wifi.",
    "!command add a A": /^Added/,
    "!command undo a": /It is removed/,
    "!command edit a B": /say: !command redo a$/,
    "!command add command x": /has !command already/,
  }));

Deno.test("brackets go only from around a whole text", async () => {
  for (const text of ["<Here> or ask <@5>", "[Guide](https://a.bc) and [1]", "</tag:5>"]) {
    await answers(await storingBot(), { [`!command add <a> ${text}`]: /^Added !a\./, "!a": text });
  }
});
