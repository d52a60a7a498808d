/** A command's name as a file's name. A character that a file's name can't hold is written %2F. */

export function nameOfFile(stem: string): string {
  return stem.replace(
    /%([2-7][\dA-F])/g,
    (_, code: string) => String.fromCharCode(parseInt(code, 16)),
  );
}
