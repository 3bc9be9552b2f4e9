import type { Plan } from '../../model/plan.js';
import { timelineOf } from '../../model/timeline.js';

/** Ends the description of each date that follows from a time. */
export const DATED = 'in ISO 8601 with the offset of the calendar’s time zone. Null without a calendar.';

export function startDate({ calendar }: Plan, time: number | undefined): string | undefined {
  return calendar && time !== undefined ? timelineOf(calendar).startDate(time) : undefined;
}

export function endDate({ calendar }: Plan, time: number | undefined): string | undefined {
  return calendar && time !== undefined ? timelineOf(calendar).endDate(time) : undefined;
}
