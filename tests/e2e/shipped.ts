import { readFiles } from "../../lib/host/sources.ts";
import { ROOT } from "../loopback/process.ts";
import { matchSnapshots } from "../snapshots.ts";

Deno.test("the community config gives the help and the answers of its snapshots", (t) =>
  matchSnapshots(t, readFiles([`${ROOT}docs/community.json`]), { folder: ROOT }));
