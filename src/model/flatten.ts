/** From a plan to the solver's view of it, and back. docs/dates.md states what outlines and progress mean. */
import { Flattening } from './flattening.js';
import { outlineOf } from './outline.js';
import type { Plan, Starts } from './plan.js';
import type { Problem } from './problem.js';
import { lengthOf } from './progress.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

const isNested = (plan: Plan) => plan.activities.some(({ parent }) => parent !== undefined);

export function flatten(plan: Plan): Problem {
  const { resources, activities, constraints, statusDate } = plan;
  const plain =
    !statusDate && activities.every(({ parent, progress }) => parent === undefined && progress === undefined);
  return plain ? { resources, jobs: activities, rules: constraints } : new Flattening(plan).problem();
}

/** The starts of a plan's activities, from those of its jobs. */
export function withSummaries(plan: Plan, jobStarts: Starts): Starts {
  if (!isNested(plan)) return jobStarts;
  const starts = new Map<string, number>();
  for (const [id, { start }] of spans(plan, jobStarts)) starts.set(id, start);
  return starts;
}

/** Where each activity lies, in the plan's order. One with no start is left out, as is a summary of only such. */
export function spans(plan: Plan, starts: Starts): Map<string, Span> {
  const { rows, children } = outlineOf(plan);
  const found = new Map<string, Span>();
  for (const { activity } of rows.toReversed()) {
    const start = children.has(activity.id) ? undefined : starts.get(activity.id);
    if (start !== undefined) found.set(activity.id, { start, end: start + lengthOf(plan, activity) });
    const span = found.get(activity.id);
    if (!span || activity.parent === undefined) continue;
    const rest = found.get(activity.parent) ?? span;
    found.set(activity.parent, { start: Math.min(rest.start, span.start), end: Math.max(rest.end, span.end) });
  }
  return new Map(plan.activities.filter(({ id }) => found.has(id)).map(({ id }) => [id, found.get(id)!]));
}
