/** The database's schema, as a list of migrations. */

/** SQLite's application ID, "CDNC" in ASCII. It tells our database from another program's. */
export const APPLICATION = 0x43444e43;

// Each entry migrates the database from the previous format to the next. Pending migrations run as
// part of the next write, in the same transaction. Until then the file is read in its old format.
//
// `key` is a command's name as normalized by `fold`, so changing `fold` needs a migration. `keys`
// holds that key and the aliases' keys, separated by tabs. `source` is the command's Markdown text.
// A history row with a null `source` means that the command did not exist at that point.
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
  // Rows with `undone` = 1 are the versions that redo can restore. A rename adds one row for the
  // old name and one for the new, and each has the other's key as its `partner`.
  `ALTER TABLE history ADD COLUMN undone INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE history ADD COLUMN partner TEXT;`,
];
