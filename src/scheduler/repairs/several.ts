/** Repairs for a plan whose conflicts have no member in common. */
import { isResource, type Change, type Dials, type Member } from './dials.js';
import type { Members } from './members.js';
import type { Remedy, Trials } from './trials.js';

/** Picks the member of a conflict that is to give way, from a list in the usual order. */
type Taste = (candidates: readonly Member[], members: Members) => Member | undefined;

const TASTES: readonly Taste[] = [
  (candidates) => candidates[0],
  (candidates, { broken }) => candidates.find((member) => broken.has(member)),
  (candidates) => candidates.find(isResource),
  (candidates) => candidates.findLast((member) => !isResource(member)),
];

export function severalRemedies(trials: Trials, dials: Dials, members: Members): Remedy[] {
  const { clock } = trials;
  const remedies: Remedy[] = [];
  const tried: Set<Member>[] = [];
  for (const [at, taste] of TASTES.entries()) {
    // One whole repair is worth more than several that time cut short, so the first may take all the time.
    clock.within(remedies.length === 0 ? 1 : 1 / (TASTES.length - at), () => {
      const released = releaseUntilFeasible(trials, dials, members, taste);
      if (!released) return;
      const chosen = new Set(released.changes.map(({ member }) => member));
      if (tried.some((set) => set.size === chosen.size && [...set].every((member) => chosen.has(member)))) return;
      tried.push(chosen);
      remedies.push(clock.within(at === 0 ? 0.7 : 1, () => takeBack(trials, dials, released)));
    });
  }
  const eventsOf = ({ changes }: Remedy) =>
    changes
      .map(({ event }) => JSON.stringify(event))
      .sort()
      .join();
  return [...new Map(remedies.map((remedy) => [eventsOf(remedy), remedy])).values()];
}

function releaseUntilFeasible(trials: Trials, dials: Dials, members: Members, taste: Taste): Remedy | undefined {
  const changes: Change[] = [];
  while (!trials.clock.isUp()) {
    const { schedule, conflict } = trials.clock.within(0.5, () =>
      trials.solve(changes, { upTo: 'ANY', withConflict: true }),
    );
    if (schedule) return { changes, schedule };
    if (!conflict) return undefined;
    // A resource may be in a conflict whatever its capacity, through an outage that takes all of it.
    const candidates = members.of(conflict).filter((member) => !changes.some((change) => change.member === member));
    if (candidates.length === 0) return undefined;
    changes.push(dials.release(taste(candidates, members) ?? candidates[0]));
  }
  return undefined;
}

/** Each member in turn gets back all that it can. That only tightens the plan, so those before it still need theirs. */
function takeBack(trials: Trials, dials: Dials, released: Remedy): Remedy {
  const { clock } = trials;
  let remedy = released;
  const othersThan = (change: Change) => remedy.changes.filter((other) => other !== change);
  const each = (share: number, improve: (change: Change) => Remedy | undefined) =>
    clock.within(share, () => {
      for (const [at, change] of remedy.changes.entries()) {
        if (clock.isUp()) return;
        const left = released.changes.length - at;
        remedy = clock.within(1 / Math.min(left, 4), () => improve(change)) ?? remedy;
      }
    });
  each(0.4, (change) => trials.remedy(othersThan(change), remedy));
  each(1, (change) => {
    const options = dials
      .of(change.member, remedy.schedule.makespan)
      .flatMap((dial) => trials.least(dial, othersThan(change), remedy) ?? []);
    // A lead that only undoes a link says less than dropping it.
    return options.find(({ changes }) => !changes.at(-1)!.makesLead);
  });
  return remedy;
}
