/** However an owner reorganizes restricted categories, a reload and a restart agree, and no text slips out. */
import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import * as fc from "fast-check";
import { Loader } from "../../lib/host/loader.ts";
import { readFiles } from "../../lib/host/sources.ts";
import { assert, assertEquals } from "../assert.ts";
import { botOn } from "../bot.ts";
import { source } from "../editing/bot.ts";

const NAMES = ["Staff", "Admins", "Team", "Crew", "Staf", "staff ", "Fun", "FAQ"];
const [name, pick] = [fc.constantFrom(...NAMES), fc.nat()];
const edit = fc.oneof(
  fc.record({ verb: fc.constant("rename in the config"), pick, name }),
  fc.record({ verb: fc.constant("rename a folder"), pick, name }),
  fc.record({ verb: fc.constant("nest a folder"), pick, name }),
  fc.record({ verb: fc.constant("move a folder up"), pick, name }),
  fc.record({ verb: fc.constant("move a file"), pick, name }),
  fc.record({ verb: fc.constantFrom("category", "catgory"), pick, name }),
);

const keyOf = (name) => name.trim().toLowerCase();

class Folder {
  restricted = ["Staff", "Admins"];
  /** Each answer's folders, and the line of its front matter that names a category. */
  files: { name: string; folders: string[]; key?: string; category?: string }[] = [
    { name: "a", folders: ["Staff"] },
    { name: "b", folders: ["Admins", "FAQ"] },
    { name: "c", folders: ["Fun", "Staff"] },
    { name: "d", folders: [], key: "category", category: "Admins" },
    { name: "e", folders: ["Fun"], key: "category", category: "Staff" },
    { name: "f", folders: ["Fun"] },
  ];
  #saves = 0;

  constructor(readonly home: string) {}

  apply({ verb, pick, name }) {
    const file = this.files[pick % this.files.length];
    const [outer] = file.folders;
    const inside = this.files.filter(({ folders }) => outer && folders[0] === outer);
    if (verb === "rename in the config") {
      const isFree = ![...this.restricted, "Fun", "FAQ"].map(keyOf).includes(keyOf(name));
      if (isFree) this.restricted[pick % 2] = name;
    } else if (verb === "rename a folder") { for (const each of inside) each.folders[0] = name; }
    else if (verb === "nest a folder") { for (const each of inside) each.folders.unshift(name); }
    else if (verb === "move a folder up") { for (const each of inside) each.folders.shift(); }
    else if (verb === "move a file") file.folders = [name];
    else Object.assign(file, { key: verb, category: name });
  }

  save() {
    if (existsSync(`${this.home}/tags`)) Deno.removeSync(`${this.home}/tags`, { recursive: true });
    const checks = { roles: ["Mods"] };
    const categories = Object.fromEntries(this.restricted.map((name) => [name, { checks }]));
    const config = { prefixes: ["!"], commandFolders: ["tags"] };
    Deno.writeTextFileSync(
      `${this.home}/config.json`,
      JSON.stringify({ ...config, categories: { ...categories, Fun: {}, FAQ: {} } }),
    );
    for (const { name, folders, key, category } of this.files) {
      const path = [this.home, "tags", ...folders, `${name}.md`].join("/");
      const text = `Text of ${basename(path)}`;
      Deno.mkdirSync(dirname(path), { recursive: true });
      Deno.writeTextFileSync(path, key ? source(`${key}: ${category}`, text) : text);
      // Two saves may come in the same millisecond, which an owner's never do.
      Deno.utimeSync(path, this.#saves, ++this.#saves);
    }
  }
}

Deno.test("after any edit, only a file that is in listed public categories, or none, is open", async () => {
  const home = Deno.makeTempDirSync();
  const seen = { open: 0, off: 0, refused: 0 };
  const load = async (loader) =>
    botOn((await loader.load(readFiles([`${home}/config.json`]))).catalog);
  const property = fc.asyncProperty(
    fc.array(edit, { minLength: 4, maxLength: 8 }),
    async (edits) => {
      const [folder, loader] = [new Folder(home), new Loader()];
      folder.save();
      await load(loader);
      for (const each of edits) {
        folder.apply(each);
        folder.save();
        const [running, restarted] = [await load(loader), await load(new Loader())];
        for (const { name, folders, key = "category", category } of folder.files) {
          const answer = await running.ask(`!${name}`);
          assertEquals(answer, await restarted.ask(`!${name}`));
          const isOpen = answer.includes("Text of");
          const names = category ? [...folders, category] : folders;
          const mayOpen = key === "category" && names.every((name) => /^(Fun|FAQ)$/.test(name));
          assertEquals(isOpen, mayOpen, `${name} in ${names}: ${answer}`);
          seen[isOpen ? "open" : answer ? "refused" : "off"]++;
        }
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 })
    .finally(() => Deno.removeSync(home, { recursive: true }));
  assert(Object.values(seen).every((count) => count > 100), JSON.stringify(seen));
});
