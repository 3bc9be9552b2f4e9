import { type BruteForce, range, restricted } from './brute-force.js';
import { factLabel } from './cases.js';
import { Fault } from './faults.js';
import { holds, type Inference, negation, type PlacedFact, type ReferenceSolver } from './reference-solver.js';
import type { Subject } from './subject.js';

/** Judges what a propagator infers, and the reasons that it gives. */
export class InferenceJudge {
  constructor(
    private readonly subject: Subject,
    private readonly bruteForce: BruteForce,
  ) {}

  judgeConclusion({ before, conclusion }: Inference): void {
    const lost = this.bruteForce.solutionIn(restricted(before, conclusion ? [negation(conclusion)] : []));
    if (!lost) return;
    const judge = this.subject.capacity ? 'is within the capacity' : 'check accepts';
    const solution = this.subject.assignmentLabel(lost);
    throw new Fault('keeps-solutions', `It ${this.#deed(conclusion)}, which removes ${solution}, which ${judge}.`);
  }

  /** A lazy reason is asked for the bound that was set, and for weaker ones, as conflict analysis does. */
  judgeReason(inference: Inference, solver: ReferenceSolver): void {
    const { before, conclusion, reason } = inference;
    for (const wanted of conclusion && 'lazy' in reason ? weakenings(conclusion, inference) : [conclusion]) {
      const facts = solver.explain(inference, wanted?.value ?? 0);
      const told = (): string => {
        const asked = wanted && wanted.value !== conclusion?.value ? `, asked about ${this.#label(wanted)},` : '';
        const list = facts.map((fact) => this.#label(fact)).join(', ');
        return `It ${this.#deed(conclusion)} and${asked} gave the ${'lazy' in reason ? 'lazy ' : ''}reason [${list}]`;
      };

      const untrue = facts.find((fact) => !holds(fact, before));
      if (untrue) {
        const { place } = untrue;
        const bounds = `${this.subject.nameOf(place)} was ${before.min[place]} to ${before.max[place]}`;
        throw new Fault('true-reasons', `${told()}, but ${this.#label(untrue)} did not hold then: ${bounds}.`);
      }
      const premises = wanted ? [...facts, negation(wanted)] : facts;
      const exception = this.bruteForce.solutionIn(restricted(this.bruteForce.everything, premises));
      if (exception) {
        const solution = this.subject.assignmentLabel(exception);
        const contrary = wanted ? `, and breaks ${this.#label(wanted)}` : '';
        throw new Fault('sufficient-reasons', `${told()}, but ${solution} is valid, fits that reason${contrary}.`);
      }
    }
  }

  #deed(conclusion?: PlacedFact): string {
    return conclusion ? `set ${this.#label(conclusion)}` : 'failed';
  }

  #label({ place, bound, value }: PlacedFact): string {
    return factLabel({ name: this.subject.nameOf(place), bound, value });
  }
}

const MAX_WEAKENINGS = 6;

/** The conclusion itself, then those nearest to it and nearest to the old bound. */
function weakenings(conclusion: PlacedFact, { before }: Inference): PlacedFact[] {
  const { place, bound, value } = conclusion;
  const old = before[bound][place];
  const step = Math.sign(value - old);
  const offsets = range(0, Math.min(Math.abs(value - old), MAX_WEAKENINGS / 2) - 1);
  const values = new Set([...offsets.map((k) => value - k * step), ...offsets.map((k) => old + (k + 1) * step)]);
  return [...values].map((weaker) => ({ place, bound, value: weaker }));
}
