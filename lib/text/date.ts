/** Reads dates as people and the original CadenceBot write them, and formats times for display. */

interface ReadDate {
  /** Unix time in milliseconds, or NaN if the text is not a date. */
  time: number;
  /** True if the text gives only a day, without a time of day. */
  wholeDay: boolean;
  /** True if `time` may not be the day that the writer meant, as with "7" or "01.02.2027". */
  isAmbiguous: boolean;
}

const CADENCEBOT = /^\d+\/\d+\/\d{4}, \d+:\d\d:\d\d\s[AP]M UTC/;

export function readDate(written: string): ReadDate {
  // CadenceBot writes malformed offsets east of Greenwich: "UTC+-1:00" for UTC+1:00, and
  // "UTC+-6:-30" for India's UTC+5:30. Convert them to a form that `Date.parse` reads correctly.
  const text = written.trim().replace(
    /UTC\+-(\d+):-?(\d+)$/,
    (_, hours: string, minutes: string) =>
      `UTC+${Number(hours) - (Number(minutes) ? 1 : 0)}:${minutes.padStart(2, "0")}`,
  );
  const time = Date.parse(text);
  const [day] = /^\d{4}-\d\d-\d\d/.exec(text) ?? [];
  // A date is unambiguous in ISO format, in CadenceBot's format, or with a day, a month's name and
  // a year. An ISO day must also exist: `Date` would silently turn February 30 into a day in March.
  const sure = day ? new Date(day).toJSON()?.startsWith(day) : CADENCEBOT.test(text) ||
    /^(?=.*\d{4})(?=.*\b\d\d?\b).*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i.test(text);
  return { time, wholeDay: !/\d:\d\d/.test(text), isAmbiguous: !sure };
}

/** Formats a Unix time in milliseconds like "2030-01-31 18:00 UTC". */
export const formatTime = (time: number): string =>
  new Date(time).toISOString().replace(/T(\d+:\d+).*/, " $1 UTC");
