/** Dates as people and spreadsheets write them. */
import { type DateText, isDateText } from '../../model/calendar.js';
import { quote } from '../../model/errors.js';
import { DAY_MS } from '../../model/zone.js';
import { type DateOrder, unreadable } from '../reading.js';

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
const plain = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

let monthNames: [string, number][] | undefined;

function monthOf(word: string): number | undefined {
  monthNames ??= LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, month): [string, number] => [
      plain(format.format(Date.UTC(2000, month))),
      month + 1,
    ]);
  }).concat([['mrz', 3]]);
  const months = new Set(
    monthNames.filter(([name]) => word.length >= 3 && name.startsWith(word)).map(([, month]) => month),
  );
  return months.size === 1 ? [...months][0] : undefined;
}

const WEEKDAY = /^(sun|mon|tue|wed|thu|fri|sat)[a-z]*\.?,?\s+/;
const OTHER_WEEKDAY = /^(mo|di|mi|do|fr|sa|so|lun|mer|jeu|ven|sam|dim)[a-z]*\.?,?\s+/;
const TIME =
  /(?:t|,?\s+(?:at\s+)?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt|[+-]\d\d:?\d\d)?$/;
const two = (value: number | string) => String(value).padStart(2, '0');

/** Days since 1899-12-30, as spreadsheets count them, between about 1954 and 2119. */
export const FIRST_SERIAL = 20_000;
export const isSerial = (value: number) => value >= FIRST_SERIAL && value < 80_000;

/** What the text says if days come first, and if months do. Either is undefined if it then names no date. */
function readings(text: string): Record<DateOrder, DateText | undefined> {
  let rest = plain(text.slice(0, 80)).replace(/\s+/g, ' ');
  if (/^\d{5}([.,]\d+)?$/.test(rest) && isSerial(parseInt(rest))) {
    rest = plain(
      new Date(Math.round((Number(rest.replace(',', '.')) - 25_569) * 1440) * 60_000).toISOString().slice(0, 16),
    );
  }
  const weekday = WEEKDAY.exec(rest)?.[1];
  rest = rest.replace(WEEKDAY, '').replace(OTHER_WEEKDAY, '');
  const clock = TIME.exec(rest);
  const time = clock ? timeOf(clock) : '';
  const words = (clock ? rest.slice(0, clock.index) : rest)
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b|[年月日]/g, ' ');
  const parts = /^[a-z\d\s.,/'-]*$/.test(words) ? (words.match(/[a-z]+|\d+/g) ?? []) : [];
  if (parts.length !== 3) return { DMY: undefined, MDY: undefined };

  const date = (year: string, month: string, day: string) => {
    const fullYear = year.length === 2 ? `${Number(year) < 70 ? 20 : 19}${year}` : year;
    const result = `${fullYear}-${two(/^\d/.test(month) ? month : (monthOf(month) ?? 0))}-${two(day)}${time}`;
    return isDateText(result) ? result : undefined;
  };
  const [a, b, c] = parts;
  const only = (value: DateText | undefined) => ({ DMY: value, MDY: value });
  if (a.length === 4 && /^\d/.test(a)) return only(date(a, b, c));
  if (/^[a-z]/.test(b)) return only(date(c, b, a));
  if (/^[a-z]/.test(a)) return only(date(c, a, b));
  const both = { DMY: date(c, b, a), MDY: date(c, a, b) };
  const fits = (day: DateText | undefined) =>
    day !== undefined && plain(new Date(day.slice(0, 10)).toUTCString()).startsWith(weekday ?? '');
  if (fits(both.DMY) === fits(both.MDY)) return both;
  return fits(both.DMY) ? { ...both, MDY: undefined } : { ...both, DMY: undefined };
}

/** Midnight is how spreadsheets write a date that has no time, so it counts as none. */
function timeOf([, hours, minutes, seconds = '00', half, zone = '']: RegExpExecArray): string {
  const hour = half ? (Number(hours) > 12 ? 99 : (Number(hours) % 12) + (half === 'p' ? 12 : 0)) : Number(hours);
  if (hour % 24 === 0 && minutes === '00' && seconds === '00') return '';
  const offset = /^[a-z]/.test(zone) ? 'Z' : zone.replace(/(\d\d):?(\d\d)/, '$1:$2');
  return `T${two(hour)}:${minutes}${seconds === '00' ? '' : `:${seconds}`}${offset}`;
}

/** Reads the dates of one file, all of which put the day and the month in the same order. */
export class DateSpellings {
  private readonly known = new Map<string, ReturnType<typeof readings>>();
  private readonly order: DateOrder | undefined;
  /** The date that showed the order, if no option gave it. */
  private readonly witness: string | undefined;

  constructor(cells: Iterable<string>, order: DateOrder | undefined) {
    let dotted = false;
    for (const cell of cells) {
      const { DMY, MDY } = this.readingsOf(cell);
      if (!order && (DMY === undefined) !== (MDY === undefined)) [order, this.witness] = [DMY ? 'DMY' : 'MDY', cell];
      dotted ||= /\d\. ?\d+\. ?\d/.test(cell);
    }
    // Those who part dates with dots put the day first.
    this.order = order ?? (dotted ? 'DMY' : undefined);
  }

  read(text: string): DateText {
    const { DMY, MDY } = this.readingsOf(text);
    if (!DMY && !MDY) throw unreadable(`${quote(text)} is not a date: write one such as 2027-03-01 or 1 Mar 2027`);
    if (!this.order && DMY !== MDY) {
      throw unreadable(
        `${quote(text)} may be ${DMY} or ${MDY}, and no other date shows which: set the date order (--date-order, or dateOrder) to DMY or MDY`,
      );
    }
    const date = this.order === 'MDY' ? MDY : DMY;
    if (date) return date;
    const reason = this.witness ? `as ${quote(this.witness)} does` : 'as the date order says';
    throw unreadable(
      `${quote(text)} does not have the ${this.order === 'MDY' ? 'month' : 'day'} first, ${reason}: write all dates in one way`,
    );
  }

  private readingsOf(text: string): ReturnType<typeof readings> {
    let found = this.known.get(text);
    if (!found) this.known.set(text, (found = readings(text)));
    return found;
  }
}

export function dayBefore(date: DateText): DateText {
  return new Date(Date.parse(date.slice(0, 10)) - DAY_MS).toISOString().slice(0, 10);
}
