import type { Calendar, DateText } from '../model/calendar.js';
import { type DateRole, timelineOf } from '../model/timeline.js';

/** A time as the clocks in the calendar's zone show it, for formats that know no zones: `2027-03-01T08:00:00`. */
export function wallDate(calendar: Calendar, time: number, role: DateRole): DateText | undefined {
  const timeline = timelineOf(calendar);
  return (isEnd(role) ? timeline.endDate(time) : timeline.startDate(time))?.slice(0, 19);
}

export const isEnd = (role: DateRole) => role === 'until' || role.endsWith('Finish');

/** The same for a date that a user gave, which may have an offset. */
export function onTheWall(calendar: Calendar, date: DateText): DateText {
  const timeline = timelineOf(calendar);
  return date.length === 10 ? date : timeline.zone.format(timeline.instantOf(date, false)).slice(0, 19);
}
