const DAY_SECONDS = 86_400;
/** Serials, as spreadsheets count them, of 1 January 1970 and of 1 January 1904. */
const UNIX_EPOCH = 25_569;
const EPOCH_1904 = 1462;
/** Spreadsheets believe in 29 February 1900. */
const MISSING_DAY = 60;

/** `YYYY-MM-DDTHH:MM:SS` for a spreadsheet's count of days, or null where that is no day of the years 1 to 9999. */
export function momentOfSerial(serial: number, from1904 = false): string | null {
  const days = from1904 ? serial + EPOCH_1904 : serial + Number(serial >= 1 && serial < MISSING_DAY);
  const moment = new Date(Math.round((days - UNIX_EPOCH) * DAY_SECONDS) * 1000);
  return moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999 ? moment.toISOString().slice(0, 19) : null;
}

/** `H:MM:SS` for a part of a day, or for several days. */
export function clockOfSerial(serial: number): string {
  const seconds = Math.round(serial * DAY_SECONDS);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
