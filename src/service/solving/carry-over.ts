import { unitMinutes } from '../../model/calendar.js';
import type { Plan, Starts } from '../../model/plan.js';

/**
 * The starts of an earlier plan's schedule, in the time unit of a later plan. Left as they were, hours would be read as
 * days, and a steady project would keep its work eight times too late.
 */
export function carryOver({ plan: before, starts }: { plan: Plan; starts: Starts }, after: Plan): Starts {
  if (!before.calendar || !after.calendar || before.calendar.unit === after.calendar.unit) return starts;
  // If the durations kept their numbers, the unit was only named anew.
  const durations = new Map(before.activities.map(({ id, duration }) => [id, duration]));
  if (after.activities.every(({ id, duration }) => (durations.get(id) ?? duration) === duration)) return starts;
  const [from, to] = [unitMinutes(before.calendar), unitMinutes(after.calendar)];
  return new Map([...starts].map(([id, start]) => [id, Math.ceil((start * from) / to)]));
}
