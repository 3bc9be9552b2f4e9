import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { applyEvents } from '../../src/model/apply.js';
import { WEEKDAYS } from '../../src/model/calendar.js';
import { parsePlan } from '../../src/model/parse.js';
import { describeConstraint, timeLabel } from '../../src/model/sentences.js';
import { timelineOf } from '../../src/model/timeline.js';

const everyDay = (from, to) => Object.fromEntries(WEEKDAYS.map((day) => [day, [{ from, to }]]));
/** 1 March 2027 is a Monday. */
const calendar = (rest = {}) => ({ start: '2027-03-01', timeZone: 'Europe/Berlin', unit: 'DAY', ...rest });
const timeline = (rest = {}) => timelineOf(calendar(rest));

describe('from times to dates', () => {
  test('work pauses for a weekend and for a holiday inside it', () => {
    expect(timeline().datesOf(3, 7)).toEqual({ start: '2027-03-04T08:00:00+01:00', end: '2027-03-09T17:00:00+01:00' });
    expect(timeline({ holidays: [{ from: '2027-03-05', to: '2027-03-08' }] }).endDate(7)).toBe(
      '2027-03-11T17:00:00+01:00',
    );
  });

  test('a special day is worked, even in a holiday', () => {
    const specialDays = [{ from: '2027-03-06', shifts: [{ from: '09:00', to: '11:00' }] }];
    expect(timeline({ holidays: [{ from: '2027-03-02', to: '2027-03-07' }], specialDays }).datesOf(1, 2)).toEqual({
      start: '2027-03-06T09:00:00+01:00',
      end: '2027-03-06T11:00:00+01:00',
    });
  });

  test('office hours stay on the clock across the change to summer time', () => {
    expect(timeline({ start: '2027-03-26', unit: 'HOUR' }).datesOf(7, 9)).toEqual({
      start: '2027-03-26T16:00:00+01:00',
      end: '2027-03-29T09:00:00+02:00',
    });
  });

  test('round the clock, the day of that change has 23 hours, and the day of the change back 25', () => {
    const hoursOn = (start) =>
      timeline({ start, unit: 'HOUR', week: everyDay('00:00', '24:00') }).timeOf(start, 'until');
    expect(['2027-03-27', '2027-03-28', '2027-10-31'].map(hoursOn)).toEqual([24, 23, 25]);
  });

  test('a shift that the clocks skip is not worked', () => {
    expect(timeline({ start: '2027-03-27', week: everyDay('02:00', '03:00') }).startDate(1)).toBe(
      '2027-03-29T02:00:00+02:00',
    );
  });

  test('a milestone is shown when the work before it stops', () => {
    expect(timeline().datesOf(5, 5).start).toBe('2027-03-05T17:00:00+01:00');
    expect(timeline().datesOf(0, 0).end).toBe('2027-03-01T08:00:00+01:00');
  });

  test('a time beyond the reach of the calendar has no date', () => {
    expect(timeline({ timeZone: 'UTC' }).startDate(400_000_000)).toBeUndefined();
    expect(() => timeline().timeOf('2999-01-01', 'from')).toThrow('more than 200 years');
  });

  test.each(['America/Santiago', 'Australia/Lord_Howe', 'Asia/Kathmandu'])(
    'in %s, each half hour of work is one that Temporal puts in a shift',
    (timeZone) => {
      const week = { saturday: [{ from: '22:00', to: '24:00' }], sunday: [{ from: '00:00', to: '04:00' }] };
      const line = timeline({ timeZone, unit: 'MINUTE', week });
      let time = 0;
      for (let weeks = 0; weeks < 34; weeks++) {
        const saturday = Temporal.PlainDate.from('2027-03-06').add({ weeks });
        for (
          let moment = saturday.toZonedDateTime({ timeZone, plainTime: '22:00' });
          moment.hour >= 22 || moment.hour < 4;
          moment = moment.add({ minutes: 30 })
        ) {
          const date = moment.toString({ timeZoneName: 'never' });
          expect([line.startDate(time), line.timeOf(date, 'from')]).toEqual([date, time]);
          time += 30;
        }
      }
    },
  );
});

describe('from dates to times', () => {
  test.each([
    ['2027-03-03', [2, 2, 3, 3]],
    ['2027-03-06', [5, 4, 6, 5]],
    ['2027-03-03T10:00', [3, 2, 3, 2]],
    ['2027-03-03T08:00', [2, 2, 2, 2]],
    ['2027-03-03T07:00Z', [2, 2, 2, 2]],
    ['2027-03-06T10:00', [5, 4, 6, 5]],
    ['2027-02-28', [0, -1, 0, 0]],
    ['2027-02-01', [0, -1, 0, -1]],
  ])('%s as the four bounds of a window is %j', (date, times) => {
    expect(
      ['earliestStart', 'latestStart', 'earliestFinish', 'latestFinish'].map((role) => timeline().timeOf(date, role)),
    ).toEqual(times);
  });
});

describe('a change of calendar', () => {
  const plan = parsePlan({
    calendar: calendar(),
    statusDate: { dates: { at: '2027-03-04' } },
    resources: [{ id: 'Electrician', capacity: 1 }],
    activities: [
      { id: 'a', duration: 2, progress: { dates: { actualStart: '2027-03-03' } } },
      { id: 'b', duration: 3 },
    ],
    constraints: [
      { id: 'dated', kind: 'DEADLINE', dates: { at: '2027-03-12' } },
      { id: 'counted', kind: 'DEADLINE', at: 10 },
      { id: 'leave', kind: 'OUTAGE', resource: 'Electrician', dates: { start: '2027-03-08', end: '2027-03-09' } },
      { id: 'lag', kind: 'PRECEDENCE', from: 'a', to: 'b', minLag: 1 },
    ],
  });
  const change = (rest, convert?) =>
    applyEvents(plan, [{ type: 'setCalendar', calendar: rest && calendar(rest), convert }]);

  test('keeps the dates of what was given as dates, and the numbers of the rest', () => {
    const next = change({ holidays: [{ from: '2027-03-02' }] });
    expect(next.constraints).toMatchObject([{ at: 9 }, { at: 10 }, { start: 4, end: 6 }, { minLag: 1 }]);
    expect([next.statusDate.at, next.activities[0].progress.actualStart]).toEqual([2, 1]);
    expect(describeConstraint(next, next.constraints[2])).toBe(
      '"Electrician" is unavailable from Mon 8 Mar 2027 to Tue 9 Mar 2027.',
    );
    expect(timeLabel(next, 9, 'end')).toBe('Fri 12 Mar 2027');
  });

  test('to another unit must say whether to convert', () => {
    expect(() => change({ unit: 'HOUR' })).toThrow('set convert');
    expect(change({ unit: 'HOUR' }, false).activities[1].duration).toBe(3);
    const hours = change({ unit: 'HOUR' }, true);
    expect(hours.constraints).toMatchObject([{ at: 80 }, { at: 80 }, { start: 40, end: 56 }, { minLag: 8 }]);
    expect(applyEvents(hours, [{ type: 'setCalendar', calendar: calendar(), convert: true }])).toEqual(plan);
  });

  test('to none keeps the numbers and drops the dates', () => {
    expect(change(null).constraints[0]).toEqual({ id: 'dated', kind: 'DEADLINE', at: 10 });
  });

  test('cannot start the project after work that has happened', () => {
    expect(() => change({ start: '2027-03-08' })).toThrow('start the calendar earlier');
  });

  test('moves a pinned date that becomes a holiday to the next working day', () => {
    const pinned = applyEvents(plan, [
      { type: 'pinActivity', id: 'b', dates: { start: '2027-03-10' } },
      { type: 'setCalendar', calendar: calendar({ holidays: [{ from: '2027-03-10' }] }) },
    ]);
    expect(pinned.constraints.at(-1)).toMatchObject({ earliestStart: 7, latestStart: 7 });
  });

  test.each([
    [{ timeZone: 'Mars/Olympus' }, 'must be a time zone'],
    [{ week: {} }, 'at least one day'],
    [{ week: everyDay('22:00', '06:00') }, 'split a night shift'],
    [{ holidays: [{ from: '2027-03-02', to: '2027-03-01' }] }, 'ends before it begins'],
  ])('to %j is refused', (rest, message) => {
    expect(() => change(rest)).toThrow(message);
  });
});
