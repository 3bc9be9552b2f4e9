/** When the project works, and when each resource is there. */
import { type Calendar, type Shift, STANDARD_WEEK, type Unit, WEEKDAYS } from '../../model/calendar.js';
import type { Outage, Resource } from '../../model/plan.js';
import { DAY_MS } from '../../model/zone.js';
import { printable } from '../writing.js';
import { FIRST_DAY, LAST_DAY } from './codes.js';

export const unitsOf = (resource: Resource, amount: number) => (resource.percent ? amount / 100 : amount);

export function calendarElement(calendar: Calendar): object {
  const { week = STANDARD_WEEK, holidays = [], specialDays = [] } = calendar;
  const times = (shifts: readonly Shift[] = []) => ({
    DayWorking: Math.sign(shifts.length),
    WorkingTimes:
      shifts.length === 0
        ? undefined
        : {
            WorkingTime: shifts.map(({ from, to }) => ({
              FromTime: `${from}:00`,
              ToTime: `${to.replace('24:', '00:')}:00`,
            })),
          },
  });
  const exceptions = [...holidays.map((days) => ({ ...days, shifts: [] })), ...specialDays].map(
    ({ from, to = from, name, shifts }) => ({
      EnteredByOccurrences: 0,
      TimePeriod: { FromDate: `${from}T00:00:00`, ToDate: `${to}T23:59:00` },
      Occurrences: (Date.parse(to) - Date.parse(from)) / DAY_MS + 1,
      Name: name && printable(name),
      Type: 1,
      ...times(shifts),
    }),
  );
  return {
    UID: 1,
    Name: 'Standard',
    IsBaseCalendar: 1,
    BaseCalendarUID: -1,
    WeekDays: { WeekDay: WEEKDAYS.map((_, day) => ({ DayType: day + 1, ...times(week[WEEKDAYS[(day + 6) % 7]]) })) },
    Exceptions: exceptions.length === 0 ? undefined : { Exception: exceptions },
  };
}

export function availabilityElement(
  resource: Resource,
  outages: readonly Outage[],
  unit: Unit,
  dateOf: (time: number) => string,
): object | undefined {
  if (outages.length === 0) return undefined;
  const changes = new Map<number, number>();
  for (const { start, end, amount = resource.capacity } of outages) {
    changes.set(start, (changes.get(start) ?? 0) + amount).set(end, (changes.get(end) ?? 0) - amount);
  }
  // A period of days runs from midnight to 23:59, as MS Project writes it.
  const edge = (time: number) => (unit === 'DAY' ? `${dateOf(time).slice(0, 10)}T00:00:00` : dateOf(time));
  const justBefore = (date: string) =>
    date.endsWith('T00:00:00') ? new Date(Date.parse(`${date}Z`) - 60_000).toISOString().slice(0, 19) : date;
  const periods = [];
  let [from, lost] = [`${FIRST_DAY}T00:00:00`, 0];
  const period = (until: string) => ({
    AvailableFrom: from,
    AvailableTo: until,
    AvailableUnits: unitsOf(resource, Math.max(0, resource.capacity - lost)),
  });
  for (const [time, change] of [...changes].sort(([a], [b]) => a - b)) {
    periods.push(period(justBefore(edge(time))));
    [from, lost] = [edge(time), lost + change];
  }
  return { AvailabilityPeriod: [...periods, period(`${from < LAST_DAY ? LAST_DAY : '2149-12-31'}T23:59:00`)] };
}
