import * as fc from "fast-check";
import { createGuilds } from "../../lib/discord/packed.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a server comes back as it was stored", () => {
  const id = fc.bigInt(1n, 2n ** 63n).map(String);
  const name = fc.oneof(fc.string({ unit: "binary" }), fc.stringMatching(/^[0-9\t"]{0,40}$/), id);
  const channel = fc.record({
    name,
    nsfw: fc.boolean(),
    voice: fc.boolean(),
    categoryId: fc.option(id, { nil: undefined }),
    overwrites: name,
  });
  return fc.assert(
    fc.property(
      name,
      id,
      fc.array(fc.tuple(id, channel), { maxLength: 150, size: "max" }),
      (name, id, channels) => {
        const guild = {
          name,
          ownerId: id,
          changes: 0,
          roles: new Map([[id, { id, name, position: 1, permissions: BigInt(id) }]]),
          channels: new Map(channels.map(([id, channel]) => [id, { ...channel }])),
          threads: new Map([[id, { parentId: id, name }]]),
        };
        const guilds = createGuilds();
        guilds.set(id, guild);
        assertEquals(guilds.get(id), guild);
      },
    ),
    { seed: 7, numRuns: 50 },
  );
});
