/** `deno task bench [part] [rounds] [bots]`. Needs Linux, and for discord.js Node and npm. */
for (const part of ["shard", "waits", "stalls", "files", "snapshots", "editors"]) {
  if (part.match(Deno.args[0] ?? "")) await import(`./${part}.ts`);
}
