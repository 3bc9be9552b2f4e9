import { useMemo } from 'react';
import { graphql } from '../api/graphql';
import { useAsk } from '../api/session';

export interface Analysis {
  /** First to last. */
  readonly criticalChain: readonly string[];
  readonly slack: ReadonlyMap<string, { readonly total: number; readonly free: number }>;
}

const Analyse = graphql(`
  query Analyse($projectId: ID!) {
    project(id: $projectId) {
      schedule {
        criticalChain
        slack {
          activityId
          total
          free
        }
      }
    }
  }
`);

/** That of the solver's last word. It stays while the solver works on the next, so that the chart does not flicker. */
export function useAnalysis(projectId: string, answer: string | undefined): Analysis {
  const { data } = useAsk(Analyse, { projectId }, { version: answer, enabled: answer !== undefined, keep: true });
  const schedule = data?.project.schedule;
  return useMemo(
    () => ({
      criticalChain: schedule?.criticalChain ?? [],
      slack: new Map(schedule?.slack?.map((slack) => [slack.activityId, slack])),
    }),
    [schedule],
  );
}
