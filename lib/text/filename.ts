/**
 * Converts between a command's name and the name of its Markdown file. A character that is unsafe
 * in a file name is percent-encoded, so the command "a/b" is stored as "a%2Fb.md".
 */

export function nameOfFile(stem: string): string {
  return stem.replace(
    /%([2-7][\dA-F])/g,
    (_, code: string) => String.fromCharCode(parseInt(code, 16)),
  );
}

/**
 * Matches the characters to encode. These are "%" itself and what some operating system forbids,
 * including the first letter of a name that Windows reserves, such as "con". It also matches one
 * character of any name that the bot would skip when it reads the config's `commandFolders`, such
 * as ".hidden", "readme" or "rules.bak".
 */
const UNSAFE =
  /[%/\\:*?"<>|]|^[.~]|^(?=(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(?:\.|$)|readme$).|[._](?=(?:bak|orig|(?:backup|base|local|remote)_\d+)$)/gi;

export function fileOfName(name: string): string {
  return `${
    name.replace(UNSAFE, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
  }.md`;
}
