const DAY_SECONDS = 86_400;
/** Serials, as spreadsheets count them, of 1 January 1970 and of 1 January 1904. */
const UNIX_EPOCH = 25_569;
const EPOCH_1904 = 1462;
/** Excel believes in 29 February 1900. */
const MISSING_DAY = 60;

/** Which days before March 1900 a serial is one short for. SheetJS makes the serials of an ODS file's dates. */
const IS_SHORT = {
  excel: (days: number, from1904: boolean) => !from1904 && days >= 1 && days < MISSING_DAY,
  libreOffice: () => false,
  sheetJs: (days: number) => days < MISSING_DAY,
};
export type Counter = keyof typeof IS_SHORT;

/** `YYYY-MM-DDTHH:MM:SS` for a spreadsheet's count of days, or null where that is no day of the years 1 to 9999. */
export function momentOfSerial(serial: number, from1904 = false, counter: Counter = 'excel'): string | null {
  const counted = from1904 ? serial + EPOCH_1904 : serial;
  const days = counted + Number(IS_SHORT[counter](counted, from1904));
  const moment = new Date(Math.round((days - UNIX_EPOCH) * DAY_SECONDS) * 1000);
  return moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999 ? moment.toISOString().slice(0, 19) : null;
}

/** `H:MM:SS` for a part of a day, or for several days. */
export function clockOfSerial(serial: number): string {
  const seconds = Math.round(serial * DAY_SECONDS);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
