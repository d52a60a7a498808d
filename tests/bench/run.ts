/**
 * `deno task bench [part] [rounds] [bots]`. Needs Linux, and for discord.js Node and npm. With BASE
 * set to a commit, `shard` and `waits` also measure that. With ANSWERS set to a folder of Markdown
 * answers, `waits` saves one of those, at the folder's size and at ten times that.
 */
for (const part of ["shard", "waits", "stalls", "files", "snapshots", "editors"]) {
  if (part.match(Deno.args[0] ?? "")) await import(`./${part}.ts`);
}
