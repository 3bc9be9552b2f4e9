/** Chooses the calendar and the unit for an imported file, and puts its lengths and dates into that unit. */
import {
  type Calendar,
  type DateText,
  minutesIn,
  STANDARD_WEEK,
  type Unit,
  unitMinutes,
  UNITS,
} from '../model/calendar.js';
import { conform } from '../model/conform.js';
import { placed } from '../model/errors.js';
import { calendarSchema } from '../model/schema.js';
import { type DateRole, timelineOf } from '../model/timeline.js';
import { MINUTE_MS } from '../model/zone.js';
import type { Reading } from './reading.js';
import type { Length, Minutes, Source, When } from './source.js';

const WEEK_MINUTES = 7 * 24 * 60;
/** Decimal fractions of a day are not exact in binary. */
const TOLERANCE = 1e-6;

const isDate = (when: When | undefined): when is DateText => typeof when === 'string';
const isWhole = (value: number) => Math.abs(value - Math.round(value)) < TOLERANCE;

export class Clock {
  unit: Unit = 'MINUTE';
  /** Undefined if neither the file nor the options give any date. Until `chooseUnit`, it counts minutes. */
  calendar: Calendar | undefined;
  private readonly week;
  private readonly moments: When[];
  private days?: Calendar;
  private minutesPerUnit = 1;

  constructor(
    private readonly source: Source,
    private readonly reading: Reading,
  ) {
    const { into, start, timeZone } = reading.options;
    const given = { ...into?.calendar, ...source.calendar };
    this.week = given.week ?? STANDARD_WEEK;
    const taskTimes = source.tasks.flatMap((task) => [task.start, task.actualStart, task.finish, task.actualFinish]);
    const otherTimes = source.constraints.flatMap((each) =>
      'times' in each ? Object.values<When | undefined>(each.times) : [],
    );
    this.moments = [...taskTimes, ...otherTimes, source.statusDate].filter((when) => when !== undefined);

    const earliest = (times: (When | undefined)[]) => times.filter(isDate).sort()[0] as DateText | undefined;
    const stated = start ?? given.start;
    const firstWork = earliest(start ? source.tasks.map((task) => task.actualStart) : taskTimes);
    const first = stated ?? (firstWork ?? earliest(this.moments))?.slice(0, 10);
    if (first === undefined) return;
    const zone = timeZone ?? given.timeZone;
    const startingOn = (start: DateText) =>
      placed(['calendar'], () => conform(calendarSchema, { ...given, start, timeZone: zone ?? 'UTC', unit: 'MINUTE' }));
    this.calendar = startingOn(first);
    if (firstWork && timelineOf(this.calendar).timeOf(firstWork, 'from') < 0) {
      this.calendar = startingOn(firstWork.slice(0, 10));
      reading.note(
        'ASSUMED',
        `The project starts on ${this.calendar.start} instead of ${first}, since work is dated that early.`,
      );
    }
    if (!stated)
      reading.note(
        'ASSUMED',
        `The project starts on ${this.calendar.start}, the earliest date in the file. The start option changes that.`,
      );
    if (!zone) reading.note('ASSUMED', 'Dates are in UTC. The time zone option changes that.');
    if (!into?.calendar && !('week' in source.calendar)) {
      reading.note('ASSUMED', 'Work is done from Monday to Friday, 08:00 to 12:00 and 13:00 to 17:00.');
    }
  }

  /** The working time that passes in an elapsed length: counted from a date if there is one, or else on average. */
  working(length: Minutes, from: When | undefined, edge: 'start' | 'end'): Length {
    const { minutes, written } = length;
    if (this.calendar && isDate(from)) {
      const timeline = timelineOf(this.calendar);
      const instant = timeline.instantOf(from, edge === 'end') + minutes * MINUTE_MS;
      if (Math.abs(minutes) < 1e8) {
        const until = timeline.timeOf(timeline.zone.format(instant), 'until');
        if (until >= 0)
          return {
            kind: 'working',
            written,
            minutes: until - timeline.timeOf(from, edge === 'end' ? 'until' : 'from'),
          };
      }
    }
    const share = Object.values(this.week).reduce((sum, shifts) => sum + minutesIn(shifts), 0) / WEEK_MINUTES;
    const step = unitMinutes({ unit: written, week: this.week });
    return { kind: 'working', written, minutes: Math.round((minutes * share) / step) * step };
  }

  /** The working time from one moment to another. Only before `chooseUnit`. */
  between(start: When, finish: When): Length {
    const minutes = this.time(finish, 'until') - this.time(start, 'from');
    if (!this.calendar || !isDate(start) || !isDate(finish) || start.length + finish.length > 20) {
      return { kind: 'working', written: 'DAY', minutes };
    }
    this.days ??= { ...this.calendar, unit: 'DAY' };
    const days = timelineOf(this.days).timeOf(finish, 'until') - timelineOf(this.days).timeOf(start, 'from');
    return {
      kind: 'working',
      written: 'DAY',
      minutes: this.source.countsWholeDays ? days * unitMinutes(this.days) : minutes,
    };
  }

  /** Takes the largest unit that holds all of these lengths and the file's dates, and is no larger than the file's own. */
  chooseUnit(lengths: readonly Length[]): void {
    const { into, unit } = this.reading.options;
    const spans = [...lengths, ...this.moments].flatMap((each) => (!isDate(each) && 'minutes' in each ? [each] : []));
    const dates = [...new Set(this.moments.filter(isDate))];
    const largest =
      this.source.calendar.unit ??
      into?.calendar?.unit ??
      UNITS.find((each) => spans.some(({ written }) => written === each)) ??
      'DAY';

    const holds = (unit: Unit) => {
      const size = unitMinutes({ unit, week: this.week });
      if (!spans.every(({ minutes }) => isWhole(minutes / size))) return false;
      const days = [...Object.values(this.week), ...(this.calendar?.specialDays ?? []).map(({ shifts }) => shifts)];
      const uneven = days.some((shifts) => ![0, size].includes(minutesIn(shifts)));
      if (unit === 'DAY' && uneven && !(this.source.countsWholeDays && spans.every(({ written }) => written === 'DAY')))
        return false;
      if (!this.calendar) return true;
      const timeline = timelineOf({ ...this.calendar, unit });
      const lateStart = unit === 'DAY' && timeline.startDate(0) !== timelineOf(this.calendar).startDate(0);
      return (
        !lateStart &&
        dates.every((date) => date.length === 10 || timeline.timeOf(date, 'from') === timeline.timeOf(date, 'until'))
      );
    };
    this.unit = unit ?? UNITS.slice(UNITS.indexOf(largest), -1).find(holds) ?? 'MINUTE';
    this.minutesPerUnit = unitMinutes({ unit: this.unit, week: this.week });
    if (this.calendar) this.calendar = { ...this.calendar, unit: this.unit };
    else if (!into || this.unit !== 'DAY') {
      const name = this.unit === 'DAY' ? 'working days' : `working ${this.unit.toLowerCase()}s (8 hours a day)`;
      this.reading.note(
        'ASSUMED',
        `The file has no dates, so time is counted in ${name} from 0. The start option gives it dates.`,
      );
    }
  }

  isWorkingDay(date: DateText): boolean {
    const day = date.slice(0, 10);
    return this.time(day, 'until') > this.time(day, 'from');
  }

  isExact(length: Length): boolean {
    return isWhole(this.exactUnits(length));
  }

  /** Rounded up. */
  units(length: Length): number {
    return Math.ceil(this.exactUnits(length) - TOLERANCE) + 0;
  }

  time(when: When, role: DateRole): number {
    return isDate(when) ? timelineOf(this.calendar!).timeOf(when, role) : this.units(when);
  }

  /** The fields of a constraint or of progress: numbers, and `dates`. */
  fields(times: Partial<Record<string, When>>): Record<string, unknown> {
    const entries = Object.entries(times);
    const dates = entries.filter(([, when]) => isDate(when));
    const numbers = entries.flatMap(([field, when]) =>
      when === undefined || isDate(when) ? [] : [[field, this.units(when)] as const],
    );
    return { ...Object.fromEntries(numbers), ...(dates.length > 0 && { dates: Object.fromEntries(dates) }) };
  }

  private exactUnits(length: Length): number {
    if (length.kind === 'percent') throw new Error('A share of a duration must be converted before it is counted');
    if (length.kind === 'units') return length.units;
    return length.minutes / this.minutesPerUnit;
  }
}
