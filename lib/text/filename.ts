/** A command's name as a file's name. A character that a file's name can't hold is written %2F. */

export function nameOfFile(stem: string): string {
  return stem.replace(
    /%([2-7][\dA-F])/g,
    (_, code: string) => String.fromCharCode(parseInt(code, 16)),
  );
}

/** What some system can't have in a name, or what `commandFolders` would skip or misread. */
const UNSAFE =
  /[%/\\:*?"<>|]|^[.~]|^(?=(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(?:\.|$)|readme$).|[._](?=(?:bak|orig|(?:backup|base|local|remote)_\d+)$)/gi;

export function fileOfName(name: string): string {
  return `${
    name.replace(UNSAFE, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
  }.md`;
}
