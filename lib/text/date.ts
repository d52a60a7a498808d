/** Dates as people, and CadenceBot, write them. */

export interface ReadDate {
  /** In milliseconds. NaN if the text is no date. */
  time: number;
  /** Whether no time of day was written. */
  wholeDay: boolean;
  /** Whether the text could mean another day, as "7" and "01.02.2027" could. */
  isAmbiguous: boolean;
}

const CADENCEBOT = /^\d+\/\d+\/\d{4}, \d+:\d\d:\d\d\s[AP]M UTC/;

export function readDate(written: string): ReadDate {
  // East of Greenwich, CadenceBot writes "UTC+-1:00", and for India "UTC+-6:-30".
  const text = written.trim().replace(
    /UTC\+-(\d+):-?(\d+)$/,
    (_, hours: string, minutes: string) =>
      `UTC+${Number(hours) - (Number(minutes) ? 1 : 0)}:${minutes.padStart(2, "0")}`,
  );
  const time = Date.parse(text);
  const [day] = /^\d{4}-\d\d-\d\d/.exec(text) ?? [];
  // The 30th of February would roll over into March.
  const sure = day ? new Date(day).toJSON()?.startsWith(day) : CADENCEBOT.test(text) ||
    /^(?=.*\d{4})(?=.*\b\d\d?\b).*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i.test(text);
  return { time, wholeDay: !/\d:\d\d/.test(text), isAmbiguous: !sure };
}

/** "2030-01-31 18:00 UTC" */
export const formatTime = (time: number): string =>
  new Date(time).toISOString().replace(/T(\d+:\d+).*/, " $1 UTC");
