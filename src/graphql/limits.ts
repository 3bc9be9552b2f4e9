/** The limits on requests. Those on plans and files are the model's. */
import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { MAX_FILE_BYTES } from '../model/limits.js';
import type { Actor } from '../service/index.js';
import { refusal } from './errors.js';

/** Room for the largest file in base 64. */
export const MAX_REQUEST_BYTES = Math.ceil((MAX_FILE_BYTES * 4) / 3) + 2 * 2 ** 20;
export const MAX_STRANGER_BYTES = 64 * 1024;

export const MAX_TOKENS = 10_000;
export const MAX_DEPTH = 12;
export const MAX_ALIASES = 100;
export const MAX_DIRECTIVES = 100;
/** Validation compares fields of one name in pairs. */
export const MAX_REPEATS = 100;
export const MAX_COST = 50_000;
export const MAX_ITEMS = 500_000;

const WINDOW_SECONDS = 10;
const STRANGER_SHARE = 1 / 10;

export interface QuotaOptions {
  /** For each user, averaged over ten seconds. An address without a token gets a tenth. Default: 500. */
  readonly requestsPerSecond?: number;
  /** Default: 1000. */
  readonly subscriptionsPerUser?: number;
}

/** What each user has used of this server, over all connections of both kinds. */
export class Quotas {
  private readonly users: RateLimiterMemory;
  private readonly strangers: RateLimiterMemory;
  private readonly subscriptionsPerUser: number;
  private readonly subscriptions = new Map<string, number>();

  constructor({ requestsPerSecond = 500, subscriptionsPerUser = 1000 }: QuotaOptions = {}) {
    const limiter = (perSecond: number) =>
      new RateLimiterMemory({ points: Math.ceil(perSecond * WINDOW_SECONDS), duration: WINDOW_SECONDS });
    this.users = limiter(requestsPerSecond);
    this.strangers = limiter(requestsPerSecond * STRANGER_SHARE);
    this.subscriptionsPerUser = subscriptionsPerUser;
  }

  get openSubscriptions(): number {
    return [...this.subscriptions.values()].reduce((sum, count) => sum + count, 0);
  }

  async countRequest(actor: Actor | undefined, address = ''): Promise<void> {
    const limiter = actor ? this.users : this.strangers;
    try {
      await limiter.consume(actor?.id ?? address);
    } catch (verdict) {
      if (!(verdict instanceof RateLimiterRes)) throw verdict;
      const retryAfterSeconds = Math.max(1, Math.ceil(verdict.msBeforeNext / 1000));
      throw refusal(
        'RATE_LIMITED',
        `More than ${limiter.points} requests in ${WINDOW_SECONDS} s. Try again in ${retryAfterSeconds} s, or send many edits as one applyEvents.`,
        { retryAfterSeconds },
      );
    }
  }

  /** @returns the function to call, once, when the subscription ends. */
  openSubscription({ id }: Actor): () => void {
    const open = this.subscriptions.get(id) ?? 0;
    if (open >= this.subscriptionsPerUser) {
      throw refusal(
        'LIMIT_EXCEEDED',
        `A user may have ${this.subscriptionsPerUser} subscriptions open. End one first.`,
      );
    }
    this.subscriptions.set(id, open + 1);
    return () => {
      const left = (this.subscriptions.get(id) ?? 1) - 1;
      if (left > 0) this.subscriptions.set(id, left);
      else this.subscriptions.delete(id);
    };
  }
}
