/** What Discord's documentation demands of a request's body. Each rule returns its breach. */

const over = (text, limit) => [...text ?? ""].length > limit;

export function messageBreach(body) {
  const { content, embeds = [], allowed_mentions: allowed, nonce } = body;
  if (!content?.trim() && !embeds.length) return "Cannot send an empty message";
  if (over(content, 2000)) return "content is over 2000 characters";
  if (embeds.length > 10) return "more than 10 embeds";
  if (embeds.some(({ description }) => !description?.trim() || over(description, 4096))) {
    return "an embed's description is empty or over 4096 characters";
  }
  if (over(embeds.map(({ description }) => description).join(""), 6000)) return "embeds over 6000";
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
