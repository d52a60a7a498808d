/** Slash commands: what Discord is told, and which command each one runs. */
import type { Command } from "./command.ts";

export interface Slash {
  /** The body of the bulk overwrite. */
  registration: Registered[];
  /** The commands behind /command, by the name of their subcommand. */
  editing?: Map<string, Command>;
  byName: Map<string, Command>;
  /** The name of /run, if it is registered. */
  run?: string;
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
  /** Not of a subcommand. */
  required?: boolean;
  choices?: { name: string; value: string }[];
  min_value?: number;
  max_value?: number;
  autocomplete?: boolean;
  /** Of a subcommand. */
  options?: SlashOption[];
}
