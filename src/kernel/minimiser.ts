import type { Explainer } from './explainer.js';
import { grown, NO_BYTES, NO_INTEGERS } from './growth.js';
import { Support, SUPPORT_WORDS } from './support.js';
import { DECISION, NONE, type Trail } from './trail.js';

const DEEPEST = 12;

const IMPLIED = 1;
const NEEDED = 2;

/**
 * Removes from a nogood the facts that its other facts imply.
 *
 * A fact may lean on a member that is earlier on the trail, or on one that is already known to stay. Nothing else is
 * safe: a later, stronger member might itself be removed for being implied by the fact that leant on it.
 */
export class Minimiser {
  /** Whether a removal relied on level 1. */
  restsOnObjective = false;

  // By signed variable: the nogood's one member on it, as 1 more than its entry.
  private member = NO_INTEGERS;
  private memberValue = NO_INTEGERS;
  /** The member being examined. Those above it that remain are known to stay. */
  private examined = 0;

  // By entry: what is known of it, and at which value. Weaker values are implied too; stronger ones are needed too.
  private verdict = NO_BYTES;
  private verdictValue = NO_INTEGERS;
  private readonly judged: number[] = [];

  /** One bit for each level of the nogood, modulo 32. A fact of another level leads back to a decision outside it. */
  private levels = 0;
  private readonly supportBefore = new Support();

  constructor(
    private readonly trail: Trail,
    private readonly explainer: Explainer,
  ) {}

  /** The entries are latest first, and the first one stays. Returns how many are left; their support goes to `why`. */
  minimise(entries: Int32Array, size: number, needed: Int32Array): number {
    const { trail, judged } = this;
    const { support } = this.explainer.why;
    this.reserve();
    const { member, memberValue, verdict } = this;
    this.restsOnObjective = false;
    this.levels = 0;

    let strongest = 0;
    for (let at = 0; at < size; at++) {
      const entry = entries[at];
      const variable = trail.variable[entry];
      this.levels |= 1 << trail.levelOf[entry];
      if (member[variable] !== 0) continue;
      member[variable] = entry + 1;
      memberValue[variable] = needed[entry];
      entries[strongest++] = entry;
    }

    let kept = 1;
    for (let at = 1; at < strongest; at++) {
      const entry = (this.examined = entries[at]);
      const judgedBefore = judged.length;
      const restedBefore: boolean = this.restsOnObjective;
      this.supportBefore.load(support.words, 0);
      if (this.followsFromOthers(entry, needed[entry], 0)) {
        member[trail.variable[entry]] = 0;
        continue;
      }
      entries[kept++] = entry;
      // The attempt's premises are not part of the nogood, so neither is anything that was shown with them.
      support.load(this.supportBefore.words, 0);
      this.restsOnObjective = restedBefore;
      for (let index = judgedBefore; index < judged.length; index++) {
        if (verdict[judged[index]] === IMPLIED) verdict[judged[index]] = 0;
      }
    }

    for (let at = 0; at < kept; at++) member[trail.variable[entries[at]]] = 0;
    while (judged.length > 0) verdict[judged.pop()!] = 0;
    return kept;
  }

  private followsFromOthers(entry: number, value: number, depth: number): boolean {
    if (this.trail.cause[entry] === DECISION || depth > DEEPEST) return false;
    const { why } = this.explainer;
    const first = why.size;
    this.explainer.explain(entry, value);
    let follows = true;
    for (let at = first, end = why.size; follows && at < end; at++) {
      follows = this.isImplied(why.variables[at], why.values[at], entry, depth);
    }
    why.size = first;
    this.verdict[entry] = follows ? IMPLIED : NEEDED;
    this.verdictValue[entry] = value;
    this.judged.push(entry);
    return follows;
  }

  private isImplied(variable: number, value: number, consequence: number, depth: number): boolean {
    const member = this.member[variable] - 1;
    const mayLean = member !== NONE && (member < consequence || member > this.examined);
    if (mayLean && this.memberValue[variable] >= value) return true;

    const { trail } = this;
    const entry = trail.entryOf(variable, value);
    if (entry === NONE) return true;
    const level = trail.levelOf[entry];
    if (level <= 1) {
      this.explainer.why.support.merge(this.explainer.supports, SUPPORT_WORDS * entry);
      if (level === 1) this.restsOnObjective = true;
      return true;
    }
    if (this.verdict[entry] === IMPLIED && value <= this.verdictValue[entry]) return true;
    if (this.verdict[entry] === NEEDED && value >= this.verdictValue[entry]) return false;
    return (this.levels & (1 << level)) !== 0 && this.followsFromOthers(entry, value, depth + 1);
  }

  private reserve(): void {
    const { size, variableCount } = this.trail;
    if (this.member.length < variableCount) {
      this.member = grown(this.member, variableCount);
      this.memberValue = grown(this.memberValue, variableCount);
    }
    if (this.verdict.length < size) {
      this.verdict = grown(this.verdict, size);
      this.verdictValue = grown(this.verdictValue, size);
    }
  }
}
