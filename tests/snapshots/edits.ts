/** A bot of about 30 commands, and ordinary edits that each change one thing in it. */
import { parse } from "jsonc-parser";
import community from "../../docs/community.json" with { type: "text" };
import { source } from "../editing/bot.ts";

export const PARAGRAPH = "Download the installer from our site, and run it as an ordinary user. " +
  "It asks where to put the program, and whether you want a shortcut on the desktop. " +
  "Nothing else on your computer is changed, and you can remove it again at any time.";
const STEPS = Array.from({ length: 30 }, (_, i) => `${i + 1}. Do step number ${i + 1}.`).join("\n");

export function sampleBot() {
  const bot = { ...parse(community), commandFolders: undefined, name: "Ferris", help: {} };
  bot.editors = { roles: ["Mods"] };
  bot.categories.Staff = { checks: { roles: ["Mods"] } };
  Object.assign(bot.customCommands.equalTo, {
    "!wifi": { response: "On the fridge.", description: "Gets you online.", help: "Ask a mod." },
    "!lunch": { random: ["Soup", { option: "Pizza", weight: 3 }], aliases: ["!food"] },
    "!donate": {
      response: "Thank you!",
      embed: {
        title: "Donate",
        color: "#ff8800",
        url: "https://example.org/donate",
        fields: [{ name: "Bank", value: "123" }, { name: "Cash", value: "The tin" }],
      },
    },
  });
  bot.files = {
    install: `${PARAGRAPH}\n${STEPS}\nwinget install Quill.Quill\nDone.`,
    faq: source("title: Questions\naliases: [q]\ncooldown: {per: 60}", "Just ask."),
    map: "# The map\nTurn left.",
    quote: source("parameters: [{name: words, type: text}]", "Said: %{words}"),
    vault: source("checks: {roles: [Mods]}\nhidden: true", "The code is 1234."),
    "Staff/door": "Knock twice.",
    "Staff/keys": "Under the mat.",
  };
  return bot;
}

export function edited(edit) {
  const bot = sampleBot();
  edit(bot, bot.customCommands.equalTo);
  return bot;
}

const replacing = (name, from, to) => ({ files }) => files[name] = files[name].replace(from, to);
const moving = (from, to) => ({ files }) => {
  files[to] = files[from];
  delete files[from];
};

export const EDITS = {
  "add a file": ({ files }) => files.flatpak = "Use the Flatpak.",
  "add a file with an embed": ({ files }) =>
    files.news = source("title: News\ncolor: red", "None."),
  "add a restricted file": ({ files }) => files["Staff/safe"] = "Left, right.",
  "add a command": (_, commands) => commands["!motto"] = "Be kind.",
  "remove a file": ({ files }) => delete files.install,
  "remove a restricted file": ({ files }) => delete files.vault,
  "rename a file": moving("install", "setup"),
  "move a file out of its category": moving("Staff/door", "door"),
  "change a word": replacing("install", "shortcut", "link"),
  "add spaces at the end of a line": replacing("map", "map\n", "map  \n"),
  "change a title": replacing("faq", "Questions", "Answers"),
  "change a heading": replacing("map", "The map", "The way"),
  "add an alias": replacing("faq", "[q]", "[q, ask]"),
  "change a cooldown": replacing("faq", "60", "6"),
  "rename a parameter": replacing("quote", /words/g, "line"),
  "drop a check": replacing("vault", /checks.*\n/, ""),
  "unhide a command": replacing("vault", "hidden: true", ""),
  "mistype a key": replacing("faq", "title", "titel"),
  "change a description": (_, commands) => commands["!wifi"].description = "Tells the password.",
  "change a help text": (_, commands) => commands["!wifi"].help = "Ask anyone.\nOr guess.",
  "disable a command": (_, commands) => commands["!lunch"].disabled = true,
  "change a weight": (_, commands) => commands["!lunch"].random[1].weight = 5,
  "add a random answer": (_, commands) => commands["!lunch"].random.push("Salad"),
  "change a colour": (_, commands) => commands["!donate"].embed.color = "#00ff00",
  "change a link": (_, commands) => commands["!donate"].embed.url += "s",
  "change a field": (_, commands) => commands["!donate"].embed.fields[1].value = "The box",
  "add a field": (_, commands) =>
    commands["!donate"].embed.fields.unshift({ name: "A", value: "B" }),
  "move a command": (_, commands) => {
    const wifi = commands["!wifi"];
    delete commands["!wifi"];
    commands["!wifi"] = wifi;
  },
  "change the name": (bot) => bot.name = "Quillbot",
  "add a role to editors": (bot) => bot.editors.roles.push("Helpers"),
  "remove editors": (bot) => delete bot.editors,
  "restrict the whole bot": (bot) => bot.checks = { channels: ["bots"] },
  "change a category's role": (bot) => bot.categories.Staff.checks.roles = ["Crew"],
  "rename a category": (bot) => {
    Object.assign(bot, JSON.parse(JSON.stringify(bot).replace(/"Staff\b/g, '"Team')));
  },
  "add a topic": (bot) =>
    bot.helpTopics = { ...bot.helpTopics, law: { title: "Law", lines: ["One.", "Two."] } },
  "change help's style": (bot) => bot.help = { ...bot.help, style: "table" },
  "switch help off": (bot) => bot.commands = { help: false },
  "switch slash commands off": (bot) => bot.slash = false,
  "switch pings off": (bot) => bot.pings = false,
  "flip ignoreExtra": (bot) => bot.ignoreExtra = !bot.ignoreExtra,
  "change the prefix": (bot) =>
    Object.assign(bot, JSON.parse(JSON.stringify(bot).replaceAll('"!', '"?'))),
};
