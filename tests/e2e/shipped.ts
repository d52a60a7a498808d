import { readFiles } from "../../lib/host/sources.ts";
import { ROOT } from "../loopback/process.ts";
import { matchSnapshots } from "../match-snapshots.ts";

Deno.test("the community config gives the help and the answers of its snapshots", (t) => {
  const saved = Deno.readTextFileSync(`${ROOT}tests/e2e/__snapshots__/shipped.ts.snap`);
  return matchSnapshots(t, readFiles([`${ROOT}docs/community.json`]), { folder: ROOT, saved });
});
