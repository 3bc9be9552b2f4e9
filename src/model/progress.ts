import type { Activity, Plan } from './plan.js';

/** How long an activity other than a summary takes: its duration, unless its progress says otherwise. */
export function lengthOf(plan: Pick<Plan, 'statusDate'>, { duration, progress }: Activity): number {
  if (!progress) return duration;
  const { actualStart, actualFinish, remaining } = progress;
  if (actualFinish !== undefined) return actualFinish - actualStart;
  const done = Math.max(0, nowOf(plan) - actualStart);
  return remaining === undefined ? Math.max(duration, done) : done + remaining;
}

/** The status date, or 0 without one. Work that has not started goes no earlier. */
export function nowOf({ statusDate }: Pick<Plan, 'statusDate'>): number {
  return statusDate?.at ?? 0;
}
