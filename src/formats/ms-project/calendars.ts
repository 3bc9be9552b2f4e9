import {
  type Shift,
  type SpecialDays,
  STANDARD_WEEK,
  type Week,
  type Weekday,
  WEEKDAYS,
} from '../../model/calendar.js';
import { InputError } from '../../model/errors.js';
import { DAY_MS } from '../../model/zone.js';
import { at, unreadable } from '../reading.js';
import { recurrenceOf } from './recurrence.js';
import type { Element } from './xml.js';

/** The most days that are looked at, in all, to spell out recurring exceptions. */
const MAX_EXPANDED_DAYS = 2_000_000;

interface WorkingTime {
  readonly week: Week;
  /** Holidays are those with no shifts. */
  readonly exceptions: readonly SpecialDays[];
}

/** `DayType` 1 is Sunday. */
const weekdayOf = (dayType: number | undefined): Weekday | undefined =>
  dayType ? WEEKDAYS[(dayType + 5) % 7] : undefined;

export class Calendars {
  private readonly byUid: Map<string | undefined, Element>;
  private readonly known = new Map<Element, WorkingTime>();
  private expanded = 0;

  constructor(project: Element) {
    this.byUid = new Map(project.all('Calendars', 'Calendar').map((calendar) => [calendar.text('UID'), calendar]));
  }

  /** A calendar and those that it is based on, the most basic first. Empty if there is none with this UID. */
  chain(uid: string | undefined): WorkingTime[] {
    const chain: Element[] = [];
    for (let next = uid && this.byUid.get(uid); next && !chain.includes(next) && chain.length < 10;) {
      chain.unshift(next);
      next = next.flag('IsBaseCalendar') ? undefined : this.byUid.get(next.text('BaseCalendarUID') ?? '');
    }
    return chain.map((calendar) => {
      if (!this.known.has(calendar))
        this.known.set(
          calendar,
          at(`calendar ${calendar.text('UID')}`, () => this.own(calendar)),
        );
      return this.known.get(calendar)!;
    });
  }

  private own(calendar: Element): WorkingTime {
    const days = calendar.all('WeekDays', 'WeekDay');
    const seasons = calendar.all('WorkWeeks', 'WorkWeek').flatMap((season) => {
      const week = weekOf([...season.all('WeekDays', 'WeekDay'), ...season.all('WeekDay')]);
      return this.eachDay(rangeOf(season), (date) => week[WEEKDAYS[(date.getUTCDay() + 6) % 7]]);
    });
    // Newer files list each exception twice, in the old form without its name.
    const listed = [...days.filter((day) => day.number('DayType') === 0), ...calendar.all('Exceptions', 'Exception')];
    const exceptions = listed.flatMap((exception) => {
      const [range, shifts, recurs] = [rangeOf(exception), shiftsOf(exception), recurrenceOf(exception)];
      return recurs
        ? this.eachDay(range, (date, first) => (recurs(date, first) ? shifts : undefined))
        : [{ ...range, shifts }];
    });
    const isOverridden = ({ from }: SpecialDays) =>
      exceptions.some((each) => each.from <= from && from <= (each.to ?? each.from));
    const all = [...seasons.filter((day) => !isOverridden(day)), ...exceptions];
    return { week: weekOf(days), exceptions: [...new Map(all.map((each) => [each.from + each.to, each])).values()] };
  }

  private eachDay(
    range: Omit<SpecialDays, 'shifts'>,
    shiftsOn: (date: Date, first: Date) => readonly Shift[] | undefined,
  ): SpecialDays[] {
    const found: SpecialDays[] = [];
    const first = new Date(range.from);
    for (let day = first.getTime(), last = Date.parse(range.to ?? range.from); day <= last; day += DAY_MS) {
      if (++this.expanded > MAX_EXPANDED_DAYS || found.length > 10_000)
        throw new InputError('LIMIT_EXCEEDED', 'its recurring exceptions cover too many days');
      const shifts = shiftsOn(new Date(day), first);
      if (shifts)
        found.push({ from: new Date(day).toISOString().slice(0, 10), ...(range.name && { name: range.name }), shifts });
    }
    return found;
  }
}

/** The week that a chain of calendars gives, with only its working days. */
export function weekIn(chain: readonly WorkingTime[]): Week {
  const week = chain.reduce<Week>((base, own) => ({ ...base, ...own.week }), STANDARD_WEEK);
  return Object.fromEntries(WEEKDAYS.flatMap((day) => (week[day]?.length ? [[day, week[day]]] : [])));
}

function weekOf(days: readonly Element[]): Week {
  return Object.fromEntries(
    days.flatMap((day) => {
      const weekday = weekdayOf(day.number('DayType'));
      return weekday ? [[weekday, shiftsOf(day)] as const] : [];
    }),
  );
}

function rangeOf(element: Element): Omit<SpecialDays, 'shifts'> {
  const period = element.all('TimePeriod').at(0);
  const [from, to = from] = [period?.date('FromDate')?.slice(0, 10), period?.date('ToDate')?.slice(0, 10)];
  if (!from) throw unreadable('an exception has no FromDate');
  const name = element.text('Name');
  return { from, ...(to !== from && { to }), ...(name && { name }) };
}

function shiftsOf(day: Element): readonly Shift[] {
  if (!day.flag('DayWorking')) return [];
  const periods = day.all('WorkingTimes', 'WorkingTime').flatMap((period): Shift[] => {
    const [from, to] = ['FromTime', 'ToTime'].map((name) => period.text(name)?.slice(0, 5));
    if (!from || !to) return [];
    if (from < to) return [{ from, to }];
    return to === '00:00'
      ? [{ from, to: '24:00' }]
      : [
          { from: '00:00', to },
          { from, to: '24:00' },
        ];
  });
  const shifts: Shift[] = [];
  for (const { from, to } of periods.sort((a, b) => a.from.localeCompare(b.from))) {
    const last = shifts.at(-1);
    if (!last || last.to <= from) shifts.push({ from, to });
    else if (last.to < to) shifts[shifts.length - 1] = { from: last.from, to };
  }
  return shifts.length > 0 ? shifts : STANDARD_WEEK.monday!;
}
