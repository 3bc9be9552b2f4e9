import { grown, NO_INTEGERS } from './growth.js';
import { Support } from './support.js';
import { UNBOUNDED } from './variable.js';

/**
 * Where an explanation is written, in the paper's two parts: facts about bounds, and the premises that it relies on.
 * Facts form a stack, so that one explanation can be asked for in the middle of reading another.
 */
export class Explanation {
  variables = NO_INTEGERS;
  values = NO_INTEGERS;
  size = 0;
  readonly support = new Support();

  add(variable: number, value: number): void {
    if (value <= -UNBOUNDED) return;
    if (this.size === this.variables.length) {
      this.variables = grown(this.variables, this.size + 1);
      this.values = grown(this.values, this.size + 1);
    }
    this.variables[this.size] = variable;
    this.values[this.size++] = value;
  }
}
