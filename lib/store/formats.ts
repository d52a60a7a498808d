/** The formats that the file has had. */

/** "CDNC", which tells this file from another program's. */
export const APPLICATION = 0x43444e43;

// Each entry turns a file of the format before it into the next. The first change makes those that
// are due, in its own transaction. Until then the file is read as it is.
//
// A `key` is a name as `fold` leaves it, so a change to `fold` needs a migration. `keys` has the
// key and those of the aliases, with tabs between. A history row with no source is "did not exist".
export const FORMATS = [
  `CREATE TABLE commands (server TEXT NOT NULL, key TEXT NOT NULL, keys TEXT NOT NULL,
    name TEXT NOT NULL, author TEXT NOT NULL, at INTEGER NOT NULL, source TEXT NOT NULL,
    UNIQUE (server, key));
  CREATE INDEX commands_keys ON commands (server, keys);
  CREATE TABLE history (id INTEGER PRIMARY KEY, server TEXT NOT NULL, key TEXT NOT NULL,
    keys TEXT, name TEXT, author TEXT, at INTEGER, source TEXT);
  CREATE INDEX history_key ON history (server, key);
  CREATE TABLE bans (user TEXT NOT NULL, starts REAL, ends REAL);
  CREATE TABLE events (id TEXT PRIMARY KEY, expires REAL);
  CREATE INDEX events_expiry ON events (expires);
  PRAGMA application_id = ${APPLICATION};`,
  // `undone` rows are for redo. A rename has a row under each name, with the other as `partner`.
  `ALTER TABLE history ADD COLUMN undone INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE history ADD COLUMN partner TEXT;`,
];
