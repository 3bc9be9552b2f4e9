/** What holds a job back, and what holds that. */
import { activityLabel, counted } from '../../model/sentences.js';
import { Clock } from '../search/clock.js';
import type { Cause, StartReason } from './answers.js';
import { blame } from './blame.js';
import type { Obstacle, Obstacles } from './obstacles.js';
import type { Placed } from './placement.js';
import { constraintOf, isPin, startEdge, when } from './wording.js';

/** A chain's sentence tells so many of its first causes, and its last. */
const CAUSES_TOLD = 3;
/** Further down a chain, plugins are asked for this long in all about gaps that an activity could jump to. */
const PROBING_MS = 2000;

/** One way in which a job is held. With no obstacle, it could start earlier. */
export interface Hold {
  readonly job: Placed;
  readonly obstacle?: Obstacle;
  readonly couldStartAt?: number;
  /** The job to ask about next. */
  readonly next?: Placed;
}

/** Everything that keeps a job from starting one unit earlier, those that need no further explaining first. */
export function holdsOn(obstacles: Obstacles, job: Placed, clock: Clock): Hold[] {
  const holds = [...obstacles.at(job, job.start - 1)].flatMap((obstacle): Hold[] => {
    if (obstacle.kind === 'CONSTRAINT') return [{ job, obstacle, next: obstacle.holder }];
    if (obstacle.kind === 'PLUGIN')
      return [{ job, obstacle, next: clock.isUp() ? undefined : obstacles.plugins.holderOf(obstacle.rule, job) }];
    if (obstacle.kind !== 'RESOURCE') return [{ job, obstacle }];
    // The job fits where it is, so some claim ends just then.
    return obstacle.usage.claimsEndingAt(job.start).map(({ holder }) => ({ job, obstacle, next: holder }));
  });
  return [...holds.filter(({ next }) => !next), ...holds.filter(({ next }) => next)];
}

/**
 * A chain from one of the roots to a date or a fact. If there is none, it is the first that ends at a job which nothing
 * holds, or else the first that runs into itself. It looks at no job twice.
 */
export function findChain(roots: readonly Placed[], holdsOf: (job: Placed) => Hold[]): Hold[] {
  const seen = new Set<Placed>();
  const path: Hold[] = [];
  const untried: Hold[][] = [];
  let loose: Hold[] | undefined;
  let looped: Hold[] | undefined;
  const enter = (job: Placed) => {
    seen.add(job);
    untried.push(holdsOf(job).reverse());
  };
  for (const root of roots) {
    if (!seen.has(root)) enter(root);
    while (untried.length > 0) {
      const hold = untried.at(-1)!.pop();
      if (!hold) {
        untried.pop();
        path.pop();
      } else if (!hold.next) {
        if (hold.obstacle) return [...path, hold];
        loose ??= [...path, hold];
      } else if (seen.has(hold.next)) {
        looped ??= [...path, hold];
      } else {
        path.push(hold);
        enter(hold.next);
      }
    }
  }
  return loose ?? looped ?? [];
}

export function causesBehind(obstacles: Obstacles, roots: readonly Placed[], clock: Clock): Cause[] {
  const probing = new Clock(performance.now(), Math.min(PROBING_MS, clock.remaining() / 2), () => clock.isUp());
  const chain = findChain(roots, (job) => {
    const couldStartAt = obstacles.earliest(job, job === roots[0] ? clock : probing);
    return couldStartAt < job.start ? [{ job, couldStartAt }] : holdsOn(obstacles, job, clock);
  });
  return chain.map((hold) => causeOf(obstacles, hold));
}

function causeOf(obstacles: Obstacles, { job, obstacle, couldStartAt, next }: Hold): Cause {
  const { plan } = obstacles.placement;
  const name = activityLabel(plan, job.id);
  const subject = { activityId: job.id, start: job.start };
  if (!obstacle) {
    const sentence = `${name} was kept in place, and could start ${when(plan, couldStartAt!, startEdge(job))}.`;
    return { kind: 'KEPT', ...subject, holderIds: [], outageIds: [], couldStartAt, sentence };
  }
  const { clause, ...blamed } = blame(obstacles, job, obstacle);
  const holderIds = next ? [next.id, ...blamed.holderIds.filter((id) => id !== next.id)] : blamed.holderIds;
  const sentence = (): string => {
    if (blamed.kind === 'ACTUAL') return `${name} really started ${when(plan, job.start)}.`;
    if (blamed.kind === 'PROJECT_START') return `${name} starts with the project.`;
    if (blamed.kind === 'STATUS_DATE') return `${name} has not started, and cannot start before the status date.`;
    if (blamed.constraintId !== undefined && isPin(constraintOf(plan, blamed.constraintId)))
      return `${name} is pinned ${when(plan, job.start, startEdge(job))}.`;
    return `${name} ${next ? `waits for ${activityLabel(plan, next.id)}` : 'cannot start sooner'}: ${clause}`;
  };
  return { ...blamed, ...subject, holderIds, sentence: sentence() };
}

export function tell(chain: readonly Cause[]): string {
  const sentences = chain.map(({ sentence }) => sentence);
  const skipped = sentences.length - CAUSES_TOLD - 1;
  if (skipped > 1) sentences.splice(CAUSES_TOLD, skipped, `The chain goes on through ${counted(skipped, 'other')}.`);
  const isLoop =
    chain.at(-1)?.kind === 'CONSTRAINT' && chain.some(({ activityId }) => activityId === chain.at(-1)!.holderIds[0]);
  if (isLoop) sentences.push('These hold each other, so none can start sooner by itself.');
  return sentences.join(' ');
}

/** A summary starts when the first activity inside it does, and has that one's reason. */
export function whyStart(obstacles: Obstacles, activityId: string, clock: Clock): StartReason {
  const { plan } = obstacles.placement;
  const jobs = obstacles.placement.jobsIn(activityId);
  const { start } = jobs[0];
  const firsts = jobs.filter((job) => job.start === start);
  const first = (firsts.length > 1 && firsts.find((job) => obstacles.earliest(job, clock) < start)) || firsts[0];
  const chain = causesBehind(obstacles, [first], clock);
  const starts = `${activityLabel(plan, activityId)} starts ${when(plan, start, startEdge(first))}`;
  const saysWhen = chain[0].kind === 'ACTUAL' || chain[0].kind === 'PROJECT_START';
  const opening = first.id !== activityId ? `${starts}, with ${activityLabel(plan, first.id)}. ` : `${starts}. `;
  return { activityId, start, chain, sentence: (saysWhen && first.id === activityId ? '' : opening) + tell(chain) };
}
