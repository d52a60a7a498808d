/** What Discord's documentation demands of a request's body. Each rule returns its breach. */

const over = (text, limit) => [...text ?? ""].length > limit;

export function messageBreach({ content, embeds = [], allowed_mentions: allowed, nonce }) {
  if (!content?.trim() && !embeds.length) return "Cannot send an empty message";
  if (over(content, 2000)) return "content is over 2000 characters";
  if (over(nonce, 25)) return "nonce is over 25 characters";
  for (const kind of ["users", "roles"]) {
    if (allowed?.[kind]?.length > 100) return `more than 100 ${kind}`;
    if (allowed?.[kind]?.length && allowed.parse?.includes(kind)) return `parse excludes ${kind}`;
  }
}

/** Whom a message notifies. Without `allowed_mentions`, everyone whom it mentions. */
export function pinged({ content = "", allowed_mentions }) {
  const allowed = allowed_mentions ?? { parse: ["users", "roles", "everyone"] };
  const may = (kind, id?) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id);
  return [...content.matchAll(/<@([!&]?)(\d+)>|@everyone|@here/g)]
    .filter(([, mark, id]) => id ? may(mark === "&" ? "roles" : "users", id) : may("everyone"))
    .map(([mention]) => mention);
}
