/** The types for slash commands: what is registered with Discord, and which command each runs. */
import type { Command } from "./command.ts";

export interface Slash {
  /** The body of the "bulk overwrite" request, which replaces all of the bot's slash commands. */
  registration: Registered[];
  /** The built-in editing commands, by their subcommand's name, like "add" in /command add. */
  editing?: Map<string, Command>;
  byName: Map<string, Command>;
  /** The registered name of /run, which runs any command by name. Absent if it isn't registered. */
  run?: string;
  /** The commands that would have a slash command of their own, if Discord had room for more. */
  crowdedOut?: Command[];
}

export interface Registered {
  name: string;
  description: string;
  options: SlashOption[];
  type: number;
  integration_types: number[];
  contexts: number[];
  default_member_permissions?: string;
  nsfw?: boolean;
}

export interface SlashOption {
  name: string;
  description: string;
  type: number;
  /** Never set on an option that is a subcommand. */
  required?: boolean;
  choices?: { name: string; value: string }[];
  min_value?: number;
  max_value?: number;
  autocomplete?: boolean;
  /** If this option is a subcommand, its own options. */
  options?: SlashOption[];
}
