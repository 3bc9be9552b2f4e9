import { addDays, type Clock, partsOf } from './clock';

interface Tick {
  readonly start: number;
  readonly end: number;
  readonly label: string;
}

export interface Axis {
  readonly upper: readonly Tick[];
  readonly lower: readonly Tick[];
  /** The times at which a line runs down the chart. */
  readonly lines: readonly number[];
  /** The lower ticks are hours, and only the server can label them. */
  readonly hourly?: boolean;
}

/** Names the period that a date lies in: the same `key` for each of its days. */
type Period = (date: string) => { key: string; label: string };

const mondayOf = (date: string) => addDays(date, -((new Date(date).getUTCDay() + 6) % 7));
const period =
  (keyOf: (date: string) => string, labelOf: (parts: ReturnType<typeof partsOf>, date: string) => string): Period =>
  (date) => ({ key: keyOf(date), label: labelOf(partsOf(date), date) });
const quarterOf = (date: string) => `Q${Math.ceil(Number(date.slice(5, 7)) / 3)}`;
const prefix = (length: number) => (date: string) => date.slice(0, length);

const FULL_DAY = period(String, (parts) => Object.values(parts).join(' '));
const WEEKDAY = period(String, ({ weekday, day }) => `${weekday} ${day}`);
const DAY = period(String, ({ day }) => day);
const WEEK = period(mondayOf, ({ day }) => day);
const MONTH = period(prefix(7), ({ month }) => month);
const FULL_MONTH = period(prefix(7), ({ month, year }) => `${month} ${year}`);
const QUARTER = period(
  (date) => date.slice(0, 4) + quarterOf(date),
  (_, date) => quarterOf(date),
);
const YEAR = period(prefix(4), ({ year }) => year);

/** The least pixels for a day; then the upper row, the lower row, and what the lines divide. */
const LEVELS: readonly [number, Period, Period, Period][] = [
  [52, FULL_MONTH, WEEKDAY, WEEK],
  [17, FULL_MONTH, DAY, WEEK],
  [4.5, FULL_MONTH, WEEK, WEEK],
  [1.5, YEAR, MONTH, MONTH],
  [0, YEAR, QUARTER, YEAR],
];

const known = new WeakMap<Clock, Map<Period, readonly Tick[]>>();

/** Every period of the calendar that has work in it. Dates are too slow to work out anew for each step of a zoom. */
function ticksOf(clock: Clock, firstDay: string, periodOf: Period): readonly Tick[] {
  const byPeriod = known.get(clock) ?? new Map<Period, readonly Tick[]>();
  known.set(clock, byPeriod);
  const cached = byPeriod.get(periodOf);
  if (cached) return cached;

  const { dayStarts } = clock;
  const ticks: { key: string; start: number; end: number; label: string }[] = [];
  for (let day = 0; day < dayStarts.length - 1; day++) {
    const [start, end] = [dayStarts[day], dayStarts[day + 1]];
    if (start === end) continue;
    const [tick, last] = [periodOf(addDays(firstDay, day)), ticks.at(-1)];
    if (last?.key === tick.key) last.end = end;
    else ticks.push({ ...tick, start, end });
  }
  byPeriod.set(periodOf, ticks);
  return ticks;
}

/** The axis between two times. It counts working time, so days off take no room on it. */
export function axisOf(clock: Clock, from: number, to: number, pixelsPerUnit: number): Axis {
  const { calendar, dayStarts, unitsPerDay } = clock;
  if (!calendar || dayStarts.length === 0) {
    const least = 44 / pixelsPerUnit;
    const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
    const lower = steps(
      from,
      to,
      [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least)!,
    );
    return { upper: [], lower, lines: lower.map(({ start }) => start) };
  }

  const periods = (periodOf: Period) =>
    ticksOf(clock, calendar.start, periodOf).filter(({ start, end }) => end > from && start <= to);

  const hour = 60 / calendar.unitMinutes;
  if (clock.hasHours && hour * pixelsPerUnit >= 42) {
    const upper = periods(FULL_DAY);
    const lower = upper.flatMap(({ start, end }) =>
      steps(0, end - start - 1, hour).map((tick) => ({
        start: start + tick.start,
        end: Math.min(end, start + tick.end),
        label: '',
      })),
    );
    return { upper, lower, lines: upper.map(({ start }) => start), hourly: true };
  }
  const [, upper, lower, lines] = LEVELS.find(([least]) => unitsPerDay * pixelsPerUnit >= least)!;
  return { upper: periods(upper), lower: periods(lower), lines: periods(lines).map(({ start }) => start) };
}

function steps(from: number, to: number, step: number): Tick[] {
  const ticks: Tick[] = [];
  for (let start = Math.max(0, Math.floor(from / step) * step); start <= to; start += step) {
    ticks.push({ start, end: start + step, label: String(start) });
  }
  return ticks;
}
