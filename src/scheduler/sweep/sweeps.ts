import type { Times } from '../encoding/nodes.js';
import { Sweep } from './sweep.js';
import { reversed, type TaskGraph } from './task-graph.js';

/** Of each budget, the part for the sweep that has got further. */
const LEADER_SHARE = 0.9;

/** What was settled: no schedule is shorter than `bound`, and `starts`, if there are any, reach it. */
export interface Proof {
  readonly bound: number;
  readonly starts?: Times;
}

/** Sweeps a plan from its start and from its end, as one way is often ten times shorter than the other. */
export class Sweeps {
  private ways: { readonly graph: TaskGraph; readonly sweep: Sweep; readonly isReversed: boolean }[];

  constructor(graph: TaskGraph | undefined) {
    const graphs = graph ? [graph, ...(graph.isReversible ? [reversed(graph)] : [])] : [];
    this.ways = graphs.map((graph, at) => ({ graph, sweep: new Sweep(graph), isReversed: at > 0 }));
  }

  get isOver(): boolean {
    return this.ways.length === 0;
  }

  /** Goes on looking for the shortest schedule within a makespan. */
  advance(makespan: number, budget: number): Proof | undefined {
    const ways = this.ways.toSorted((a, b) => b.sweep.time - a.sweep.time);
    for (const [place, way] of ways.entries()) {
      const { graph, sweep, isReversed } = way;
      const share = ways.length === 1 ? 1 : place === 0 ? LEADER_SHARE : 1 - LEADER_SHARE;
      const verdict = sweep.advance(makespan, budget * share);
      if (verdict === 'PAUSED') continue;
      this.ways = verdict === 'TOO_WIDE' ? this.ways.filter((other) => other !== way) : [];
      if (verdict === 'TOO_WIDE') continue;
      if (verdict === 'NONE') return { bound: sweep.makespan + 1 };
      const starts = sweep.starts();
      const startOf = (task: number) =>
        isReversed ? sweep.time - starts[task] - graph.tasks[task].duration : starts[task];
      return { bound: sweep.time, starts: Int32Array.from(graph.taskOf, startOf) };
    }
    return undefined;
  }
}
