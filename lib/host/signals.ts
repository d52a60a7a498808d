/** Handles the signals that the process gets from Ctrl+Z and from its terminal being closed. */
import { log } from "./log.ts";

export const explainCtrlZ = (): void => log("Ctrl+Z does nothing here. Ctrl+C stops the bot.");

export function handleTerminalSignals(): void {
  // Windows has no SIGTSTP. Deno does offer SIGHUP there, but Windows has no `nohup`, which is the
  // only reason to listen for it.
  if (Deno.build.os === "windows") return;

  // Ctrl+Z would suspend the bot but not the `deno task` that started it. The shell would go on
  // waiting for that task, so there would be no prompt, and Ctrl+C would do nothing.
  Deno.addSignalListener("SIGTSTP", explainCtrlZ);

  // `nohup` tells a program to ignore SIGHUP, but Deno exits on it anyway unless it has a listener.
  // We recognize `nohup` by its other effect: it leaves no stream connected to the terminal.
  const hasTerminal = [Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal());
  if (!hasTerminal) Deno.addSignalListener("SIGHUP", () => {});
}
