/** A bot whose store is a database in memory. */
import { Editing } from "../../lib/editing/editing.ts";
import { Database } from "../../lib/store/database.ts";
import { assert } from "../assert.ts";
import { botOn, loadAll } from "../bot.ts";

export const CONFIG = {
  prefixes: ["!"],
  editors: { guildOnly: true },
  customCommands: { equalTo: { "!rules": "Be kind." }, startsWith: { "!say ": "%s" } },
};

/** Given another bot's `db`, it is that bot after a restart. */
export async function storingBot(
  more: object | string = {},
  db = new Database(":memory:"),
  overrides = {},
  files = {},
) {
  const logged: string[] = [];
  const log = (line) => logged.push(line);
  const host = { log, warn: log, current: () => current, owners: () => [] };
  const store = new Editing(host, db);
  const { config, catalog, problems } = loadAll(
    [typeof more === "string" ? more : { ...CONFIG, ...more }],
    [],
    files,
    store.builtIns,
  );
  assert(config && catalog, problems.join("\n"));
  const current = { config, catalog };
  return { ...botOn(await store.open(), overrides), db, store, logged };
}

/** A bot whose command "a" was stored as this text, whatever chat would say to it now. */
export async function botThatStored(text, more = {}) {
  const { db, ask } = await storingBot();
  await ask("!command add a x");
  db.query("UPDATE commands SET source = ?", text);
  return storingBot(more, db);
}

/** Front matter and a body. */
export const source = (matter, body = "Text") => `---\n${matter}\n---\n${body}`;

/** Has the database call `count` whenever it reads a command's source. */
export function countingReads(db, count) {
  const query = db.query.bind(db);
  db.query = (sql, ...values) => (/source FROM/.test(sql) && count(), query(sql, ...values));
  return db;
}
