/** What Discord's documentation demands of a request's body. Each rule returns its breach. */

export const failure = (status, code, message = "") => Response.json({ code, message }, { status });

const over = (text, limit) => [...text ?? ""].length > limit;

export function messageBreach(body) {
  const { content, embeds = [], allowed_mentions: allowed, nonce } = body;
  if (!content?.trim() && !embeds.length && !body.components?.length) {
    return "Cannot send an empty message";
  }
  if (over(content, 2000)) return "content is over 2000 characters";
  if (embeds.length > 10) return "more than 10 embeds";
  const badEmbed = embedsBreach(embeds);
  if (badEmbed) return badEmbed;
  if (over(nonce, 25)) return "nonce is over 25 characters";
  for (const kind of ["users", "roles"]) {
    if (allowed?.[kind]?.some((id) => BigInt(id) >= 2n ** 63n)) return "not a snowflake";
    if (allowed?.[kind]?.length > 100) return `more than 100 ${kind}`;
    if (allowed?.[kind]?.length && allowed.parse?.includes(kind)) return `parse excludes ${kind}`;
  }
  return componentsBreach(body.components ?? []);
}

function embedsBreach(embeds) {
  let total = "";
  for (
    const { title, description, url, color = 0, image, thumbnail, footer, author, fields = [] }
      of embeds
  ) {
    if (!(title || description || image || thumbnail || footer || author || fields.length)) {
      return "an empty embed";
    }
    if (fields.length > 25) return "more than 25 fields";
    if (!Number.isInteger(color) || color < 0 || color > 0xffffff) return "a bad color";
    const texts = [
      ...[[title, 256], [description, 4096]].filter(([text]) => text !== undefined),
      ...footer ? [[footer.text, 2048]] : [],
      ...author ? [[author.name, 256]] : [],
      ...fields.flatMap(({ name, value }) => [[name, 256], [value, 1024]]),
    ];
    if (texts.some(([text, limit]) => outside(text, limit))) {
      return "an embed's text is empty or too long";
    }
    total += texts.map(([text]) => text).join("");
    const links = [url, image?.url, thumbnail?.url, footer?.icon_url, author?.url, author?.icon_url]
      .filter((link) => link !== undefined);
    if (
      links.some((link) =>
        !/^https?:\/\/[^\s/.]+\.\S+$/i.test(link) || !URL.canParse(link) || over(link, 2048)
      )
    ) return "not a well formed URL";
  }
  if (embeds.some(({ timestamp }) => timestamp && !/^\d{4}-\d\d-\d\dT/.test(timestamp))) {
    return "a bad timestamp";
  }
  if (over(total, 6000)) return "embeds over 6000";
}

/** Whom a message notifies. Without `allowed_mentions`, everyone whom it mentions. */
export function pinged({ content = "", allowed_mentions }) {
  const allowed = allowed_mentions ?? { parse: ["users", "roles", "everyone"] };
  const may = (kind, id?) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id);
  return [...content.matchAll(/<@([!&]?)(\d+)>|@everyone|@here/g)]
    .filter(([, mark, id]) => id ? may(mark === "&" ? "roles" : "users", id) : may("everyone"))
    .map(([mention]) => mention);
}

const outside = (text, limit) => !text?.trim() || over(text, limit) || !text.isWellFormed();
const repeats = (list) => new Set(list).size < list.length;
const NAME = /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u;

function componentsBreach(rows) {
  const all = rows.flatMap(({ components }) => components);
  if (rows.length > 5) return "more than 5 rows";
  if (repeats(all.map(({ custom_id }) => custom_id))) return "a custom_id repeats";
  for (const { type, components: row } of rows) {
    const most = row.every(({ type }) => type === 2) ? 5 : 1;
    if (type !== 1 || !row.length || row.length > most) return "a bad row";
  }
  for (const { type, custom_id, label, placeholder, options } of all) {
    if (outside(custom_id, 100)) return "custom_id must have 1 to 100 characters";
    if (type === 2 && outside(label, 80) || over(placeholder, 150)) return "a bad label";
    if (type !== 3) continue;
    if (!options.length || repeats(options.map(({ value }) => value))) return "bad options";
    const breach = choicesBreach(options.map(({ label, value }) => ({ name: label, value })));
    if (breach) return breach;
  }
}

export function formBreach({ custom_id, title, components }) {
  if (
    outside(custom_id, 100) || outside(title, 45) || !components.length || components.length > 5
  ) return "a bad form";
  const bad = ({ type, label, component }) =>
    type !== 18 || outside(label, 45) || component.type !== 4 || over(component.value, 4000) ||
    outside(component.custom_id, 100);
  if (components.some(bad)) return "a bad field";
}

export function choicesBreach(choices) {
  if (choices.length > 25) return "more than 25 choices";
  if (choices.some(({ name, value }) => outside(name, 100) || outside(value, 100))) {
    return "a choice must have 1 to 100 characters";
  }
}

export function registrationBreach(all) {
  const commands = all.filter(({ type = 1 }) => type === 1);
  if (commands.length > 100) return "more than 100 commands";
  if (repeats(commands.map(({ name }) => name))) return "a command's name repeats";
  for (const command of commands) {
    const { options = [], contexts = [0] } = command;
    const parts = [command, ...options];
    for (const { name, description } of parts) {
      if (!NAME.test(name) || name !== name.toLowerCase()) return `bad name ${name}`;
      if (outside(description, 100)) return `bad description ${description}`;
    }
    if (!contexts.length) return "no context";
    if (options.some(({ type, required }) => type <= 2 && required !== undefined)) {
      return "a subcommand takes no required";
    }
    if (options.length > 25) return "more than 25 options";
    if (repeats(options.map(({ name }) => name))) return "an option's name repeats";
    if (options.some(({ required }, i) => i && required && !options[i - 1].required)) {
      return "required options must come first";
    }
    for (const { type, choices, autocomplete, min_value, max_value } of options) {
      const legal = { 4: Number.isSafeInteger, 10: (n) => Math.abs(n) <= 2 ** 53 }[type];
      if ([min_value, max_value].some((n) => n !== undefined && !legal?.(n))) return "a bad bound";
      if (choices && (autocomplete || type !== 3)) return "choices are not allowed here";
      if (choices && choicesBreach(choices)) return choicesBreach(choices);
    }
    const texts = parts.concat(options.flatMap(({ choices = [] }) => choices))
      .flatMap(({ name, description = "", value = "" }) => [name, description, value]);
    if (over(texts.join(""), 8000)) return "over 8000 characters";
  }
}
