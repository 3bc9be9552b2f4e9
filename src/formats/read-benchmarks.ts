/** PSPLIB, Patterson and ProGen/max instances. */
import { InputError, PlacedError, quote } from '../model/errors.js';
import { MAX_ACTIVITIES, MAX_RESOURCES } from '../model/limits.js';
import { parsePlan } from '../model/parse.js';
import type { Activity, Precedence, Resource } from '../model/plan.js';
import { decode } from './decode.js';
import { type Content, type Reading, unreadable } from './reading.js';

interface Line {
  readonly number: number;
  readonly text: string;
}

function linesOf(reading: Reading): Line[] {
  const lines = decode(reading, 'numbers').split('\n');
  return lines.map((text, index) => ({ number: index + 1, text: text.trim() })).filter(({ text }) => text !== '');
}

/** The whole numbers on some lines, one after the other. */
class Numbers {
  private words: string[] = [];
  private nextWord = 0;
  private nextLine = 0;
  line: number;

  constructor(private readonly lines: readonly Line[]) {
    this.line = lines[0]?.number ?? 1;
  }

  take(what: string, min = 0, max = Infinity): number {
    const word = this.word();
    if (word === undefined) throw this.fault(`${what} is missing`);
    const value = /^[+-]?\d+$/.test(word) ? Number(word) + 0 : NaN;
    if (value >= min && value <= max) return value;
    const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` from ${min} up` : '';
    throw this.fault(`${what} must be ${min === max ? min : `a whole number${range}`}, not ${quote(word)}`);
  }

  list(count: number, what: string, min?: number): number[] {
    const values = [];
    while (values.length < count) values.push(this.take(what, min));
    return values;
  }

  rest(what: string): number[] {
    const values = [];
    while (this.more()) values.push(this.take(what));
    return values;
  }

  end(after: string): void {
    if (this.more()) throw this.fault(`${quote(this.word() ?? '')} follows ${after}, where nothing more was expected`);
  }

  private more(): boolean {
    while (this.nextWord === this.words.length && this.nextLine < this.lines.length) {
      const { number, text } = this.lines[this.nextLine++];
      [this.line, this.words, this.nextWord] = [number, text.match(/[^\s[\]]+/g) ?? [], 0];
    }
    return this.nextWord < this.words.length;
  }

  private word(): string | undefined {
    return this.more() ? this.words[this.nextWord++] : undefined;
  }

  private fault(reason: string): InputError {
    return unreadable(`line ${this.line}: ${reason}`);
  }
}

/** A plan in the making, with the line that each item came from. */
class Instance {
  private readonly lists = {
    resources: [] as Resource[],
    activities: [] as Activity[],
    constraints: [] as Precedence[],
  };
  private readonly lines: Record<string, number[]> = { resources: [], activities: [], constraints: [] };

  addResources(capacities: readonly number[], line: number): void {
    this.lists.resources = capacities.map((capacity, index) => ({ id: `R${index + 1}`, capacity }));
    this.lines.resources = capacities.map(() => line);
  }

  addJob(job: number, numbers: Numbers, resourceCount: number): void {
    const duration = numbers.take(`the duration of job ${job}`);
    const amounts = numbers.list(resourceCount, `a demand of job ${job}`);
    const demands = Object.fromEntries(amounts.flatMap((amount, index) => (amount ? [[`R${index + 1}`, amount]] : [])));
    this.lists.activities.push({ id: String(job), duration, demands });
    this.lines.activities.push(numbers.line);
  }

  addArcs(job: number, numbers: Numbers, lagged: boolean): void {
    const successors = numbers.list(
      numbers.take(`the number of successors of job ${job}`),
      `a successor of job ${job}`,
    );
    for (const successor of successors) {
      const arc = { id: `${job}-${successor}`, kind: 'PRECEDENCE', from: String(job), to: String(successor) } as const;
      this.lists.constraints.push(
        lagged ? { ...arc, link: 'SS', minLag: numbers.take(`a lag of job ${job}`, -Infinity) } : arc,
      );
      this.lines.constraints.push(numbers.line);
    }
  }

  /** The two tables of PSPLIB and ProGen/max, which have one line for each job. */
  addTables(arcs: readonly Line[], jobs: readonly Line[], resourceCount: number, lagged: boolean): void {
    for (const table of [arcs, jobs]) {
      for (const line of table) {
        const numbers = new Numbers([line]);
        const job = numbers.take('the number of a job');
        numbers.take(`the mode of job ${job} (multi-mode instances are not supported)`, 1, 1);
        if (table === arcs) this.addArcs(job, numbers, lagged);
        else this.addJob(job, numbers, resourceCount);
        numbers.end(`the ${table === arcs ? 'successors' : 'demands'} of job ${job}`);
      }
    }
  }

  content(name: string): Content {
    try {
      return { plan: parsePlan({ name, ...this.lists }) };
    } catch (error) {
      if (!(error instanceof PlacedError) || error.path.length < 2) throw error;
      const [list, index, ...field] = error.path;
      throw new InputError(
        error.code,
        `line ${this.lines[list][Number(index)]}: ${[...field, error.reason].join(' ')}`,
      );
    }
  }
}

export function readPsplib(reading: Reading): Content {
  const lines = linesOf(reading);
  function section(title: string): Line[] {
    const first = lines.findIndex(({ text }) =>
      text.replace(/\s/g, '').toUpperCase().startsWith(title.replace(' ', '')),
    );
    if (first < 0) throw unreadable(`the section ${title} is missing: is this a PSPLIB file?`);
    const end = lines.findIndex(({ text }, index) => index > first && text.startsWith('*'));
    const rows = lines
      .slice(first + 1, end < 0 ? undefined : end)
      .filter(({ text }) => !/^(jobnr|-+$|[RND]\s*\d)/i.test(text));
    if (rows.length === 0) throw unreadable(`line ${lines[first].number}: the section ${title} is empty`);
    return rows;
  }
  const [arcs, jobs, availability] = ['PRECEDENCE RELATIONS', 'REQUESTS/DURATIONS', 'RESOURCEAVAILABILITIES'].map(
    section,
  );
  const unsupported = lines.find(({ text }) => /^-\s*(nonrenewable|doubly constrained)\s*:\s*[1-9]/i.test(text));
  if (unsupported) throw unreadable(`line ${unsupported.number}: only renewable resources are supported`);
  if (arcs.length !== jobs.length) {
    throw unreadable(
      `line ${jobs[0].number}: ${jobs.length} jobs have a duration here, but ${arcs.length} are listed with their successors`,
    );
  }
  const instance = new Instance();
  const capacities = new Numbers(availability).rest('a capacity');
  instance.addResources(capacities, availability[0].number);
  instance.addTables(arcs, jobs, capacities.length, false);
  return instance.content(reading.name);
}

export function readPatterson(reading: Reading): Content {
  const numbers = new Numbers(linesOf(reading));
  const instance = new Instance();
  const jobCount = numbers.take('the number of jobs', 0, MAX_ACTIVITIES);
  const resourceCount = numbers.take('the number of resources', 0, MAX_RESOURCES);
  instance.addResources(numbers.list(resourceCount, 'a capacity'), numbers.line);
  for (let job = 1; job <= jobCount; job++) {
    instance.addJob(job, numbers, resourceCount);
    instance.addArcs(job, numbers, false);
  }
  numbers.end(`the last of ${jobCount} jobs`);
  return instance.content(reading.name);
}

export function readProgenMax(reading: Reading): Content {
  const lines = linesOf(reading);
  const header = new Numbers(lines.slice(0, 1));
  const count = header.take('the number of jobs', 0, MAX_ACTIVITIES - 2) + 2;
  const resourceCount = header.take('the number of resources', 0, MAX_RESOURCES);
  if (header.rest('a number of resources').some((others) => others > 0)) {
    throw unreadable(`line ${header.line}: only renewable resources are supported`);
  }
  const needed = 1 + 2 * count + Math.sign(resourceCount);
  if (lines.length < needed) {
    throw unreadable(
      `line ${lines[lines.length - 1].number}: the file ends here, but ${count} jobs need ${needed} lines`,
    );
  }
  const instance = new Instance();
  instance.addTables(lines.slice(1, 1 + count), lines.slice(1 + count, 1 + 2 * count), resourceCount, true);
  const last = new Numbers(lines.slice(1 + 2 * count));
  instance.addResources(last.list(resourceCount, 'a capacity'), last.line);
  last.end('the capacities');
  return instance.content(reading.name);
}
