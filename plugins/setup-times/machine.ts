import type { PlanModel, Task } from 'slackline/plugin';
import { type SetupParams, setupTimes } from './params.js';

export interface Job extends Task {
  readonly index: number;
  readonly family: number;
}

/** What stays constant. Both tables are indexed by the earlier family, then the later one. */
export interface Machine {
  readonly jobs: readonly Job[];
  /** The gap between two jobs with none between them. */
  readonly direct: readonly (readonly number[])[];
  /** The gap whatever is between them. It is less where a short job of a third family saves a long setup. */
  readonly least: readonly (readonly number[])[];
}

export function machineOf(params: SetupParams, plan: PlanModel): Machine {
  const listed = params.activities.filter(({ activity }) => plan.activity(activity).duration > 0);
  const families = [...new Set(listed.map(({ family }) => family))];
  const jobs = listed.map(({ activity, family }, index): Job => {
    const { start, duration } = plan.activity(activity);
    return { start, duration, index, family: families.indexOf(family) };
  });

  const setup = setupTimes(params);
  const direct = families.map((from) => families.map((to) => setup(from, to)));
  const least = direct.map((row) => [...row]);
  for (let via = 0; via < families.length; via++) {
    const stay = Math.min(...jobs.filter(({ family }) => family === via).map(({ duration }) => duration));
    for (const row of least) {
      for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to], row[via] + stay + least[via][to]);
    }
  }
  return { jobs, direct, least };
}
