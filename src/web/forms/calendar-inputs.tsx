import type { CalendarInput, Weekday } from '../api/graphql';
import type { Calendar } from '../live/plan';
import type { Values } from '../ui/form';
import { Input, Rows, Select } from '../ui/inputs';
import { titleOf } from './use-plugins';

type Shift = Calendar['week'][number]['shifts'][number];

const UNITS: Record<Calendar['unit'], string> = { DAY: 'Days', HOUR: 'Hours', MINUTE: 'Minutes' };
const WEEKDAYS: Weekday[] = ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY'];
const OFFICE_HOURS = '08:00-12:00, 13:00-17:00';

const shiftsText = (shifts: readonly Shift[] = []) => shifts.map(({ from, to }) => `${from}-${to}`).join(', ');

function parseShifts(text: string): Shift[] {
  return text
    .split(/[,;]/)
    .filter((part) => part.trim())
    .map((part) => {
      const match = /^\s*(\d\d?)(:\d\d)?\s*[-–]\s*(\d\d?)(:\d\d)?\s*$/.exec(part);
      if (!match) throw new Error(`“${part.trim()}” is not a shift. Write shifts as ${OFFICE_HOURS}.`);
      const clock = (hour: string, minutes = ':00') => hour.padStart(2, '0') + minutes;
      return { from: clock(match[1], match[2]), to: clock(match[3], match[4]) };
    });
}

export function StartInputs({ calendar }: { readonly calendar?: Calendar | null }) {
  const zone = calendar?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([zone, 'UTC', ...Intl.supportedValuesOf('timeZone')])].sort();
  return (
    <>
      <Input
        label="First day"
        name="start"
        type="date"
        half
        required
        defaultValue={calendar?.start.slice(0, 10) ?? new Date().toLocaleDateString('sv')}
      />
      <Select
        label="Count time in"
        name="unit"
        half
        options={Object.entries(UNITS)}
        defaultValue={calendar?.unit ?? 'DAY'}
      />
      <Select label="Time zone" name="timeZone" options={zones.map((name) => [name, name])} defaultValue={zone} />
    </>
  );
}

export function readStart(values: Values, before?: Calendar | null): CalendarInput {
  const day = values.text('start');
  // A calendar may begin at a time of day, which stays as long as its day does.
  return {
    start: before?.start.startsWith(day) ? before.start : day,
    unit: values.text('unit') as Calendar['unit'],
    timeZone: values.text('timeZone'),
  };
}

function DaysInputs({ list, days }: { readonly list: string; readonly days?: Calendar['holidays'][number] }) {
  return (
    <>
      <Input label="From" name={`${list}.from`} type="date" required defaultValue={days?.from} />
      <Input label="To" name={`${list}.to`} type="date" defaultValue={days?.to ?? ''} />
      <Input label="Name" name={`${list}.name`} defaultValue={days?.name ?? ''} />
    </>
  );
}

export function WorkingTimeInputs({ calendar }: { readonly calendar: Calendar | null }) {
  return (
    <>
      <fieldset className="week">
        <legend>Working week</legend>
        {WEEKDAYS.map((day, index) => (
          <Input
            key={day}
            label={titleOf(day)}
            name={day}
            placeholder="not worked"
            defaultValue={
              calendar
                ? shiftsText(calendar.week.find((each) => each.day === day)?.shifts)
                : index < 5
                  ? OFFICE_HOURS
                  : ''
            }
          />
        ))}
      </fieldset>
      <Rows legend="Holidays" noun="holiday" initial={calendar?.holidays ?? []}>
        {(days) => <DaysInputs list="holidays" days={days} />}
      </Rows>
      <Rows legend="Days with other hours" noun="period" initial={calendar?.specialDays ?? []}>
        {(days) => (
          <>
            <DaysInputs list="special" days={days} />
            <Input label="Shifts" name="special.shifts" defaultValue={days ? shiftsText(days.shifts) : OFFICE_HOURS} />
          </>
        )}
      </Rows>
    </>
  );
}

export function readWorkingTime(values: Values): Pick<CalendarInput, 'week' | 'holidays' | 'specialDays'> {
  const daysOf = (list: string) =>
    values.all(`${list}.from`).map((from, row) => ({
      from,
      to: values.all(`${list}.to`)[row] || undefined,
      name: values.all(`${list}.name`)[row] || undefined,
    }));
  return {
    week: WEEKDAYS.map((day) => ({ day, shifts: parseShifts(values.text(day)) })).filter(
      ({ shifts }) => shifts.length > 0,
    ),
    holidays: daysOf('holidays'),
    specialDays: daysOf('special').map((days, row) => ({
      ...days,
      shifts: parseShifts(values.all('special.shifts')[row]),
    })),
  };
}
