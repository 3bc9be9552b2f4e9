import type { Edge } from '../../kernel/differences.js';
import { retract } from '../../kernel/retraction.js';
import { Sum } from '../../kernel/sum.js';
import { TEMPORARY } from '../../kernel/support.js';
import { NONE } from '../../kernel/trail.js';
import { negated, UNBOUNDED, ZERO, type Variable } from '../../kernel/variable.js';
import type { Kernel } from '../../kernel/kernel.js';

/**
 * Variables that measure how far a schedule is from the previous one. They only define, and restrict nothing until a
 * bound on them is assumed, so what a search learns without them stays when they go.
 */
export class MoveCounter {
  private readonly variables: Variable[] = [];
  private readonly edges: Edge[] = [];
  private readonly sums: Sum[] = [];

  constructor(private readonly kernel: Kernel) {}

  /** A Boolean that is true if the start is not the old one. */
  moved(start: Variable, old: number): Variable {
    const moved = this.variable(0, 1);
    this.edge(ZERO, start, old, negated(moved));
    this.edge(start, ZERO, 0 - old, negated(moved));
    return moved;
  }

  /** At least the distance from the old start. */
  shift(start: Variable, old: number): Variable {
    const shift = this.variable(0, UNBOUNDED);
    this.edge(start, shift, 0 - old, NONE);
    this.edge(negated(start), shift, old, NONE);
    return shift;
  }

  /** At least the sum of the terms, and at least `least`. */
  sum(terms: readonly Variable[], least: number): Variable {
    const total = this.variable(least, UNBOUNDED);
    this.sums.push(new Sum(this.kernel, terms, total, TEMPORARY));
    return total;
  }

  remove(): void {
    const { kernel } = this;
    if (this.variables.length === 0) return;
    kernel.reopen();
    for (const edge of this.edges.toReversed()) kernel.differences.remove(edge);
    for (const sum of this.sums) kernel.propagators.remove(sum.number);
    retract(kernel, [TEMPORARY], this.variables);
  }

  private variable(min: number, max: number): Variable {
    this.kernel.backtrack(0);
    const variable = this.kernel.addVariable(min, max);
    this.variables.push(variable);
    return variable;
  }

  private edge(from: Variable, to: Variable, weight: number, guard: number): void {
    this.edges.push(this.kernel.differences.add(from, to, weight, guard, TEMPORARY));
  }
}
