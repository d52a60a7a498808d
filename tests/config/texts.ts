/** Generators of public answers, and of restricted sources that have one slip. */
import * as fc from "fast-check";

export const SECRET = "The code is 1234.";

/** Lines as people write them, in which no setting of this bot's stands outside code. */
const NAMES = ["roles", "channels", "permissions", "checks", "nsfw", "category", "any", "readOnly"];
const noun = fc.constantFrom(...NAMES, "role", "channel", "name", "adminOnly", "required");
const capital = noun.map((word) => word[0].toUpperCase() + word.slice(1));
const value = fc.constantFrom(
  ...["true", "[a, b]", "[#help, #bugs]", "Staff", "{required: true}", "can it send?", "#a -- b"],
);
const lineOf = (lead, key) =>
  fc.tuple(fc.constantFrom(...lead), key, value).map(([a, b, c]) => `${a}${b}: ${c}`);
const lines = (line) => fc.array(line, { minLength: 1, maxLength: 4 }).map((all) => all.join("\n"));
const settings = lines(
  lineOf(["", "  ", "- ", "  - "], noun).filter((line) => !line.includes("checks")),
);
const paragraph = fc.oneof(
  lines(lineOf(["Pick your ", "Daily ", "We ask for the ", "> See "], noun)),
  lines(fc.oneof(lineOf(["", "- ", "1. ", "**"], capital), fc.constantFrom("---", "——"))),
  settings.map((list) => `# Rules\n---\n\n${list.replace(/: .*/g, ": not allowed")}`),
  settings.map((list) => `**Server**\n${list.replace(/: .*/g, ": 12")}\n---`),
  settings.map((list) => `---\n${list.replace(/: .*/g, ": [pick here](https://example.org)")}`),
  lines(lineOf(["- "], noun)).map((list) => `Quick checks:\n${list}`),
  settings.map((yaml) => `\`\`\`yaml\n---\n${yaml}\nchecks: {roles: [a]}\n---\n\`\`\``),
  fc.constantFrom("---", "# Roles", "Write `checks: {roles: [Mods]}` or `{require:Mods}`."),
);

export const publicText = fc.array(paragraph, { minLength: 1, maxLength: 4 })
  .map((paragraphs) => ["Hello.", ...paragraphs].join("\n\n"));

/** The lines that restrict are marked with a § at their end. */
const RESTRICTED = [
  "---\nchecks: {roles: [Mods]}§\n---",
  '---\ntitle: Door\nchecks:§\n  roles: ["Mods", Admins]§\naliases: [gate]\n---',
  "---\n# For staff\nchecks:§\n  roles:§\n    - Mods§\ncolor: #ff8800\n---",
  "---\nhelp: |\n  Long text\nchecks:§\n  guildOnly: true\n  roles: Mods§\ndescription: 'A door'\n---",
  "---\nembed:\n  title: Door\nchecks:§\n  ownerOnly: true§\ncooldown:\n  per: 5\n---",
  "---\nchecks:§\n  any:§\n    - roles: [Mods]§\n    - permissions: [BAN_MEMBERS]§\n---",
  "—-\ndescription: A door # old\nchecks: {channels: [“staff”]}§\n—-",
  "---\ntitle: Door\ncategory: Staff§\nhidden: true\n---",
  "---\ntitle: Door\ncategory: Staff§\naliases: [gate]\ncolor: red\n---",
  "---\ncategory: Staff§\naliases:\n  - gate\n---",
  "---\nchecks: { permissions: [Manage Messages] }§\n---",
  "---\nchecks:§\n  permissions: Manage Messages§\n---",
  // Names with spaces, with quotes, and in other scripts.
  ...[
    "Server Staff",
    '"Server Staff"',
    "“Mod's Team”",
    "Команда сервера",
    "運営 チーム",
    "فريق الإدارة",
  ]
    .flatMap((name) => [
      `---\nchecks: { roles: ${name} }§\n---`,
      `---\ntitle: Door\nchecks:§\n  roles: ${name}§\n---`,
      `---\nchecks:§\n  channels: [${name}]§\naliases: [gate]\n---`,
    ]),
].map((matter) => `${matter}\n${SECRET}\nKeep it safe.`);

const swapped = (list, i) => list.toSpliced(i, 2, ...list.slice(i, i + 2).reverse());
const EDITS = [
  (list, i) => list.toSpliced(i, 1),
  (list, i) => list.toSpliced(i, 0, list[i]),
  swapped,
];
const OTHER_SIGNS = { '"': "'“”", "'": '"‘’', "“": "\"'", "”": "\"'", "-": "–—_", "—": "-–" };

/** These slips destroy both the dashes and the key below them. Only the snapshots show them. */
const UNSEEN = /^(?:---c\n|--\n?-category)/;

/** Every text that is one slip away, by kind of slip. None drops a whole line that restricts. */
function slipsOf(marked: string): string[][] {
  const text = marked.replaceAll("§", "");
  const [signs, lines] = [[...text], text.split("\n")];
  const bySign = (change) => signs.flatMap((sign, i) => change(sign, i)).map((s) => s.join(""));
  const byLine = (change) => lines.flatMap((line, i) => change(line, i)).map((l) => l.join("\n"));
  const restricts = (i) => marked.split("\n")[i].endsWith("§");
  return [
    ...EDITS.map((edit) => bySign((_, i) => [edit(signs, i)])),
    ...EDITS.map((edit, n) => byLine((_, i) => !n && restricts(i) ? [] : [edit(lines, i)])),
    bySign((sign, i) => [sign.toUpperCase(), sign.toLowerCase()].map((s) => signs.with(i, s))),
    bySign((sign, i) => [...OTHER_SIGNS[sign] ?? ""].map((other) => signs.with(i, other))),
    byLine((line, i) =>
      [` ${line}`, `  ${line}`, `\t${line}`, line.replace("  ", ""), line.trimStart()]
        .map((other) => lines.with(i, other))
    ),
    byLine((line, i) => lines.map((_, to) => lines.toSpliced(i, 1).toSpliced(to, 0, line))),
  ].map((slips) => slips.filter((slip) => slip !== text && !UNSEEN.test(slip)));
}

export const SLIPS = RESTRICTED.flatMap(slipsOf).filter(({ length }) => length);
