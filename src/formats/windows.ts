import { type Plan, type Window, WINDOW_BOUNDS, type WindowBound } from '../model/plan.js';

export type Bounds = Partial<Record<WindowBound, { readonly time: number; readonly date?: string }>>;

/** For each activity that has windows: those, and their tightest bounds, as other formats have one of each a task. */
export function windowsByActivity(plan: Plan): Map<string, { windows: Window[]; bounds: Bounds }> {
  const found = new Map<string, { windows: Window[]; bounds: Bounds }>();
  for (const window of plan.constraints) {
    if (window.kind !== 'WINDOW') continue;
    const entry = found.get(window.activity) ?? { windows: [], bounds: {} };
    found.set(window.activity, entry);
    entry.windows.push(window);
    for (const bound of WINDOW_BOUNDS) {
      const [time, tightest] = [window[bound], entry.bounds[bound]?.time];
      if (time === undefined) continue;
      if (tightest === undefined || (bound.startsWith('earliest') ? time > tightest : time < tightest)) {
        entry.bounds[bound] = { time, date: window.dates?.[bound] };
      }
    }
  }
  return found;
}
