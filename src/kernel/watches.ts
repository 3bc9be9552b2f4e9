import { grown, NO_INTEGERS } from './growth.js';

/**
 * For each literal, the nogoods to look at when it becomes true. A watch is three numbers: the nogood, then the
 * variable and value of a blocker, a fact that satisfies the nogood without its being read.
 *
 * All lists share one pool. A full list moves to the end, and the gaps are reclaimed by `clear`.
 */
export class Watches {
  pool = NO_INTEGERS;
  private poolSize = 0;
  /** (start, end, limit) in the pool, for each literal. */
  lists = NO_INTEGERS;

  add(literal: number, nogood: number, blockerVariable: number, blockerValue: number): void {
    const list = 3 * literal;
    if (list + 3 > this.lists.length) this.lists = grown(this.lists, list + 3);
    const { lists } = this;
    if (lists[list + 1] === lists[list + 2]) this.relocate(list);
    const { pool } = this;
    const at = lists[list + 1];
    pool[at] = nogood;
    pool[at + 1] = blockerVariable;
    pool[at + 2] = blockerValue;
    lists[list + 1] = at + 3;
  }

  clear(): void {
    this.lists.fill(0);
    this.poolSize = 0;
  }

  private relocate(list: number): void {
    const { lists } = this;
    const length = lists[list + 1] - lists[list];
    const room = Math.max(12, 2 * length);
    if (this.poolSize + room > this.pool.length) this.pool = grown(this.pool, this.poolSize + room);
    if (length > 0) this.pool.copyWithin(this.poolSize, lists[list], lists[list + 1]);
    lists[list] = this.poolSize;
    lists[list + 1] = this.poolSize + length;
    lists[list + 2] = this.poolSize += room;
  }
}
