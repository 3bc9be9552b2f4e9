/** A calendar is read and written in the same shape, so each class here is both an output and an input. */
import { type Calendar, STANDARD_WEEK, type Unit, unitMinutes, WEEKDAYS } from '../../model/calendar.js';
import { enumType, field, inputType, objectType, optional } from '../fields.js';
import { Int } from 'type-graphql';

export const UnitEnum = enumType<Unit>('TimeUnit', 'What one unit of time stands for. Only working time counts.', {
  DAY: 'One working day, however long its shifts are.',
  HOUR: 'One working hour.',
  MINUTE: 'One working minute.',
});

const WeekdayEnum = enumType(
  'Weekday',
  'A day of the week.',
  Object.fromEntries(WEEKDAYS.map((day) => [day.toUpperCase(), `${day[0].toUpperCase()}${day.slice(1)}.`])),
);

const bothWays =
  (name: string, description: string): ClassDecorator =>
  (target) => {
    objectType(name, description)(target);
    inputType(`${name}Input`, description)(target);
  };

@bothWays('Shift', 'Working time within one day.')
class Shift {
  @field(() => String, 'When it begins, such as `08:00`.') from!: string;
  @field(() => String, 'When it ends, up to `24:00`.') to!: string;
}

@bothWays('WorkingDay', 'The usual shifts of one day of the week.')
export class WorkingDay {
  @field(() => WeekdayEnum, 'The day.') day!: string;
  @field(() => [Shift], 'Its shifts, in order.') shifts!: readonly Shift[];
}

@bothWays('Holiday', 'Days on which nobody works.')
export class Holiday {
  @field(() => String, 'The first day, such as `2027-12-24`.') from!: string;
  @optional(() => String, 'The last day. Without it, there is one.') to?: string;
  @optional(() => String, 'What they are called.') name?: string;
}

@bothWays('SpecialDays', 'Days that are worked with their own shifts, whatever the week and the holidays say.')
export class SpecialDays extends Holiday {
  @field(() => [Shift], 'Their shifts, in order.') shifts!: readonly Shift[];
}

@objectType('Calendar', 'When people work. Work pauses outside working time.')
export class CalendarView {
  @field(() => String, 'Time 0 is the first working moment from this date on.') start: string;
  @field(() => String, 'An IANA name, such as `Europe/Berlin`.') timeZone: string;
  @field(() => UnitEnum, 'The unit of every time, duration and lag.') unit: Unit;
  @field(() => Int, 'The working minutes in one unit; for DAY, in the usual working day.') unitMinutes: number;
  @field(() => [WorkingDay], 'The days of the week that are worked.') week: WorkingDay[];
  @field(() => [Holiday], 'The days off.') holidays: readonly Holiday[];
  @field(() => [SpecialDays], 'The days with unusual shifts.') specialDays: readonly SpecialDays[];

  constructor(calendar: Calendar) {
    const { week = STANDARD_WEEK } = calendar;
    this.start = calendar.start;
    this.timeZone = calendar.timeZone;
    this.unit = calendar.unit;
    this.unitMinutes = unitMinutes(calendar);
    this.week = WEEKDAYS.flatMap((day) => (week[day]?.length ? [{ day: day.toUpperCase(), shifts: week[day] }] : []));
    this.holidays = calendar.holidays ?? [];
    this.specialDays = calendar.specialDays ?? [];
  }
}
