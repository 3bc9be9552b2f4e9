import type { TaskGraph } from './task-graph.js';

/** What is free of every resource at one instant, as tasks come and go. */
export class Room {
  private readonly free: Int32Array;
  /** A row for each task. */
  private readonly demands: Int32Array;

  constructor({ tasks, capacities }: TaskGraph) {
    this.free = Int32Array.from(capacities);
    this.demands = Int32Array.from(tasks.flatMap(({ demands }) => demands));
  }

  fits(task: number): boolean {
    const { free, demands } = this;
    for (let at = 0, row = task * free.length; at < free.length; at++) if (demands[row + at] > free[at]) return false;
    return true;
  }

  /** Whether it takes nothing. */
  isLight(task: number): boolean {
    const { free, demands } = this;
    for (let at = 0, row = task * free.length; at < free.length; at++) if (demands[row + at] > 0) return false;
    return true;
  }

  enter(task: number): void {
    const { free, demands } = this;
    for (let at = 0, row = task * free.length; at < free.length; at++) free[at] -= demands[row + at];
  }

  leave(task: number): void {
    const { free, demands } = this;
    for (let at = 0, row = task * free.length; at < free.length; at++) free[at] += demands[row + at];
  }
}
