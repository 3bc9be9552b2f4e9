import { DAY_MS } from '../../model/zone.js';
import type { Element } from './xml.js';

/** Which days of its range a recurring exception falls on. Undefined if it is all of them. */
export function recurrenceOf(exception: Element): ((date: Date, first: Date) => boolean) | undefined {
  const [type, month, monthDay, item = 0, position = 0, weekdays = 0] = [
    'Type',
    'Month',
    'MonthDay',
    'MonthItem',
    'MonthPosition',
    'DaysOfWeek',
  ].map((name) => exception.number(name));
  const period = exception.number('Period') || 1;
  const daysSince = (date: Date, first: Date) => (date.getTime() - first.getTime()) / DAY_MS;
  const inMonthDue = (date: Date, first: Date) =>
    ((date.getUTCFullYear() - first.getUTCFullYear()) * 12 + date.getUTCMonth() - first.getUTCMonth()) % period === 0;
  const lastDay = (date: Date) => new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate();
  const onMonthDay = (date: Date) => date.getUTCDate() === Math.min(monthDay ?? 1, lastDay(date));
  // An item is 0 for any day, 1 for a weekday, 2 for a day of the weekend, or 3 to 9 for Sunday to Saturday. Position 4 is the last.
  const counts = (weekday: number) =>
    item === 0 ? true : item <= 2 ? (weekday % 6 === 0) === (item === 2) : weekday === item - 3;
  const atPosition = (date: Date) => {
    const days = Array.from({ length: lastDay(date) }, (_, index) => index + 1);
    return (
      days
        .filter((day) => counts((date.getUTCDay() + day - date.getUTCDate() + 35) % 7))
        .at(position === 4 ? -1 : position) === date.getUTCDate()
    );
  };
  switch (type) {
    case 2:
      return (date) => date.getUTCMonth() === month && onMonthDay(date);
    case 3:
      return (date) => date.getUTCMonth() === month && atPosition(date);
    case 4:
      return (date, first) => inMonthDue(date, first) && onMonthDay(date);
    case 5:
      return (date, first) => inMonthDue(date, first) && atPosition(date);
    case 6:
      return (date, first) =>
        ((weekdays >> date.getUTCDay()) & 1) === 1 &&
        Math.floor((daysSince(date, first) + first.getUTCDay()) / 7) % period === 0;
    default:
      return period > 1 ? (date, first) => daysSince(date, first) % period === 0 : undefined;
  }
}
