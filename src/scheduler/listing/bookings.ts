import { grown } from '../../kernel/growth.js';
import type { Encoding } from '../encoding/encoding.js';
import { Lists } from './lists.js';

const END_OF_TIME = 2 ** 31 - 1;

/**
 * What is free, over time, of as many resources as fit side by side in 32 bits. Each has a field with one spare bit on
 * top, which is set: subtracting a demand clears it exactly when there is too little.
 */
class Bank {
  /** The spare bits. */
  guards = 0;
  /** The fields with nothing booked. */
  whole = 0;
  bitsUsed = 0;

  // `free[k]` holds from `time[k]` until `time[k + 1]`.
  private time = new Int32Array(16);
  private free = new Int32Array(16);
  private count = 0;
  /** The step that the last `earliestFit` ended up in. */
  private hint = 0;

  clear(): void {
    this.time[0] = this.hint = 0;
    this.time[1] = END_OF_TIME;
    this.free[0] = this.whole;
    this.count = 1;
  }

  earliestFit(from: number, duration: number, demand: number): number {
    const { time, free, guards } = this;
    let start = from;
    let first = this.stepAt(from);
    // The last step has everything free, so the scan ends there at the latest.
    for (let step = first; time[step] < start + duration; step++) {
      if (((free[step] - demand) & guards) !== guards) start = time[(first = step + 1)];
    }
    this.hint = first;
    return start;
  }

  /** A negative demand gives back. */
  book(start: number, end: number, demand: number): void {
    if (this.count + 3 > this.time.length) {
      this.time = grown(this.time, 0);
      this.free = grown(this.free, 0);
    }
    const { time, free } = this;
    let step = this.stepAt(start);
    if (time[step] < start) this.split(step++, start);
    for (; time[step] < end; step++) {
      if (time[step + 1] > end) this.split(step, end);
      free[step] -= demand;
    }
  }

  private stepAt(moment: number): number {
    const { time, hint } = this;
    if (time[hint] <= moment && moment < time[hint + 1]) return hint;
    let step = 0;
    for (let span = this.count; span > 1;) {
      const half = span >> 1;
      step += half & ((time[step + half] - moment - 1) >> 31);
      span -= half;
    }
    return step;
  }

  private split(step: number, moment: number): void {
    const { time, free } = this;
    if (this.count - step > 32) {
      time.copyWithin(step + 1, step, this.count + 1);
      free.copyWithin(step + 1, step, this.count + 1);
    } else {
      for (let at = this.count; at >= step; at--) {
        time[at + 1] = time[at];
        free[at + 1] = free[at];
      }
    }
    time[step + 1] = moment;
    this.count++;
  }
}

/** The resource side of a problem for list scheduling: who has booked what, and when there is room. */
export class Bookings {
  private readonly banks: Bank[] = [];
  /** For each job: (bank, packed demand). */
  private readonly claims: Lists;
  private readonly outages: { bank: Bank; start: number; end: number; demand: number }[] = [];
  /** For each job: the shares of the resources that it takes, added up. */
  readonly weight: Float64Array;

  constructor(
    { jobs, resources }: Encoding,
    private readonly duration: Int32Array,
  ) {
    const owners: number[] = [];
    const banks: number[] = [];
    const demands: number[] = [];
    const lastClaim = new Int32Array(jobs.length).fill(-1);
    this.weight = new Float64Array(jobs.length);
    for (const { resource, users, pieces } of resources) {
      const { capacity } = resource;
      if (pieces.length === 0 && users.reduce((sum, { demand }) => sum + demand, 0) <= capacity) continue;
      const bits = 33 - Math.clz32(capacity);
      if (this.banks.length === 0 || this.banks.at(-1)!.bitsUsed + bits > 32) this.banks.push(new Bank());
      const number = this.banks.length - 1;
      const bank = this.banks[number];
      const shift = bank.bitsUsed;
      bank.bitsUsed += bits;
      bank.guards |= 1 << (shift + bits - 1);
      bank.whole |= bank.guards | (capacity << shift);
      for (const { occupant, demand } of users) {
        const job = occupant.index;
        if (lastClaim[job] < 0 || banks[lastClaim[job]] !== number) {
          lastClaim[job] = owners.push(job) - 1;
          banks.push(number);
          demands.push(0);
        }
        demands[lastClaim[job]] |= demand << shift;
        this.weight[job] += demand / capacity;
      }
      for (const { start, occupant, demand } of pieces) {
        this.outages.push({ bank, start, end: start + occupant.duration, demand: demand << shift });
      }
    }
    this.claims = new Lists(jobs.length, owners, banks, demands);
  }

  /** Leaves only the outages. With `mirror`, time runs backwards from that moment. */
  clear(mirror?: number): void {
    for (const bank of this.banks) bank.clear();
    for (const { bank, start, end, demand } of this.outages) {
      if (mirror === undefined) bank.book(start, end, demand);
      else if (start < mirror) bank.book(Math.max(0, mirror - end), mirror - start, demand);
    }
  }

  /** The first time from `from` on at which there is room for the job throughout. */
  earliestFit(job: number, from: number): number {
    const { first, other, value } = this.claims;
    const begin = first[job];
    const count = first[job + 1] - begin;
    let start = from;
    for (let at = 0, agreed = 0; agreed < count; at = at + 1 === count ? 0 : at + 1) {
      const fit = this.banks[other[begin + at]].earliestFit(start, this.duration[job], value[begin + at]);
      agreed = fit === start ? agreed + 1 : 1;
      start = fit;
    }
    return start;
  }

  /** There must be room. */
  book(job: number, start: number): void {
    const { first, other, value } = this.claims;
    const end = start + this.duration[job];
    for (let at = first[job]; at < first[job + 1]; at++) this.banks[other[at]].book(start, end, value[at]);
  }

  cancel(job: number, start: number): void {
    const { first, other, value } = this.claims;
    const end = start + this.duration[job];
    for (let at = first[job]; at < first[job + 1]; at++) this.banks[other[at]].book(start, end, 0 - value[at]);
  }
}
