import type { Activity, Plan } from './plan.js';

interface Outline {
  /** Every activity, each summary just before its children. The top level is 1. */
  readonly rows: readonly { readonly activity: Activity; readonly level: number }[];
  /** Has an entry for each summary, and no other. */
  readonly children: ReadonlyMap<string, readonly Activity[]>;
}

const outlines = new WeakMap<readonly Activity[], Outline>();

export function outlineOf({ activities }: Pick<Plan, 'activities'>): Outline {
  const known = outlines.get(activities);
  if (known) return known;
  const children = new Map<string, Activity[]>();
  for (const activity of activities) {
    if (activity.parent === undefined) continue;
    const siblings = children.get(activity.parent);
    if (siblings) siblings.push(activity);
    else children.set(activity.parent, [activity]);
  }
  const rows = [];
  const waiting = activities
    .filter(({ parent }) => parent === undefined)
    .map((activity) => ({ activity, level: 1 }))
    .reverse();
  for (let row = waiting.pop(); row; row = waiting.pop()) {
    rows.push(row);
    for (const activity of children.get(row.activity.id)?.toReversed() ?? [])
      waiting.push({ activity, level: row.level + 1 });
  }
  const outline = { rows, children };
  outlines.set(activities, outline);
  return outline;
}
