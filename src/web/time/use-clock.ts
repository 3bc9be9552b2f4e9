import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { graphql } from '../api/graphql';
import { useAsk, useConnection } from '../api/session';
import type { Calendar } from '../live/plan';
import { addDays, Clock } from './clock';

/** The most dates that the API takes at once. Fourteen such batches stay within a calendar's 200 years. */
const BATCH = 5000;
const MAX_BATCHES = 14;

const DayStarts = graphql(`
  query DayStarts($projectId: ID!, $dates: [String!]!) {
    project(id: $projectId) {
      times(dates: $dates)
    }
  }
`);

const Moments = graphql(`
  query Moments($projectId: ID!, $times: [Int!]!) {
    project(id: $projectId) {
      moments(times: $times) {
        time
        startDate
        endDate
      }
    }
  }
`);

/** A clock that knows the days up to well beyond `horizon`. Undefined until it first does. */
export function useClock(projectId: string, calendar: Calendar | null, horizon: number): Clock | undefined {
  const connection = useConnection();
  const reach = 2 ** Math.ceil(Math.log2(2 * horizon + 2));
  const { data, isError } = useQuery({
    queryKey: ['day starts', projectId, calendar, reach],
    enabled: calendar !== null,
    placeholderData: (earlier) => earlier,
    async queryFn() {
      const starts: number[] = [];
      const endDates = new Map<number, string | null>();
      for (let batch = 0; batch < MAX_BATCHES && (starts.at(-1) ?? -1) < reach; batch++) {
        const length = batch === 0 ? 1100 : BATCH;
        const dates = Array.from({ length }, (_, day) => addDays(calendar!.start, starts.length + day));
        const { project } = await connection.request(DayStarts, { projectId, dates });
        const times = project.times ?? [];
        starts.push(...times);
        if (calendar!.unit !== 'HOUR') continue;
        const { moments } = (await connection.request(Moments, { projectId, times })).project;
        for (const { time, endDate } of moments) endDates.set(time, endDate);
      }
      return { calendar, starts, endDates };
    },
  });
  const known = calendar && data;
  const clock = useMemo(
    () => (known ? new Clock(known.calendar, known.starts, known.endDates) : new Clock(calendar)),
    [calendar, known],
  );
  return calendar && !data && !isError ? undefined : clock;
}

/** The times of day, such as `08:00`, at which work that starts or ends at these times does so. */
export function useTimesOfDay(projectId: string, clock: Clock, times: number[]) {
  const enabled = clock.hasHours && times.length > 0;
  const { data } = useAsk(Moments, { projectId, times }, { version: clock.calendar, enabled, keep: true });
  return new Map(
    (enabled ? data?.project.moments : undefined)?.map(({ time, startDate, endDate }) => [
      time,
      { start: startDate?.slice(11, 16), end: endDate?.slice(11, 16).replace('00:00', time ? '24:00' : '00:00') },
    ]),
  );
}
