/** The servers, each kept as a few kilobytes of text. Of thousands, few are in use at once. */
import { Buffer } from "node:buffer";
import { setBounded } from "../model/bounded.ts";
import type { Guild, Guilds } from "./guilds.ts";

const UNPACKED = 16;

function pack({ roles, channels, threads, ...rest }: Guild): Uint8Array {
  return squeeze(JSON.stringify([
    rest,
    Array.from(
      roles.values(),
      ({ id, name, position, permissions }) => [id, name, position, `${permissions}`],
    ),
    Array.from(
      channels,
      (
        [id, { name, nsfw, voice, categoryId = "", overwrites }],
      ) => [id, name, Number(nsfw), Number(voice), categoryId, overwrites],
    ),
    [...threads],
  ]));
}

type Packed = [
  rest: Omit<Guild, "roles" | "channels" | "threads">,
  roles: [id: string, name: string, position: number, permissions: string][],
  channels: [
    id: string,
    name: string,
    nsfw: number,
    voice: number,
    categoryId: string,
    overwrites: string,
  ][],
  threads: [id: string, thread: { parentId: string; name: string }][],
];

function unpack(bytes: Uint8Array): Guild {
  const [rest, roles, channels, threads]: Packed = JSON.parse(expand(bytes));
  return {
    ...rest,
    roles: new Map(
      roles.map((
        [id, name, position, permissions],
      ) => [id, { id, name, position, permissions: BigInt(permissions) }]),
    ),
    channels: new Map(
      channels.map((
        [id, name, nsfw, voice, categoryId, overwrites],
      ) => [id, {
        name,
        nsfw: nsfw > 0,
        voice: voice > 0,
        categoryId: categoryId || undefined,
        overwrites,
      }]),
    ),
    threads: new Map(threads),
  };
}

// IDs are most of the text, and many repeat. Each is stored once, in 8 bytes, and stands in the
// text as a tab, which JSON never has, and one character for its place.
const LONG_NUMBER = /[1-9]\d{9,18}/g;
/** Above this, a place would be half of a surrogate pair. */
const MOST_NUMBERS = 50_000;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

function squeeze(json: string): Uint8Array {
  const places = new Map<string, number>();
  const text = json.replace(LONG_NUMBER, (digits) => {
    if (!places.has(digits) && places.size < MOST_NUMBERS) places.set(digits, places.size);
    return places.has(digits) ? `\t${String.fromCharCode(places.get(digits)!)}` : digits;
  });
  const start = 8 * (places.size + 1);
  const bytes = new Uint8Array(start + Buffer.byteLength(text));
  new BigUint64Array(bytes.buffer, 0, places.size + 1).set(
    [places.size, ...places.keys()].map(BigInt),
  );
  encoder.encodeInto(text, bytes.subarray(start));
  return bytes;
}

function expand(bytes: Uint8Array): string {
  const [count] = new BigUint64Array(bytes.buffer, 0, 1);
  const numbers = Array.from(new BigUint64Array(bytes.buffer, 8, Number(count)), String);
  return decoder.decode(bytes.subarray(8 * (numbers.length + 1))).replace(
    /\t[^]/g,
    (place) => numbers[place.charCodeAt(1)],
  );
}

export function createGuilds(): Guilds {
  const packed = new Map<string, Uint8Array>();
  const recent = new Map<string, Guild>();
  return {
    get(id): Guild | undefined {
      const bytes = packed.get(id);
      if (bytes && !recent.has(id)) setBounded(recent, id, unpack(bytes), UNPACKED);
      return recent.get(id);
    },
    set(id, guild): void {
      recent.delete(id);
      packed.set(id, pack(guild));
    },
    delete(id): void {
      recent.delete(id);
      packed.delete(id);
    },
  };
}
