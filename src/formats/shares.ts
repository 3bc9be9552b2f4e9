import type { Amounts, Resource } from '../model/plan.js';
import type { Reading } from './reading.js';
import { type Source, type SourceTask, taskLabel } from './source.js';

const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-6;

/** Puts a file's fractions of people into whole amounts: a resource that has any fraction is counted in percent. */
export class Shares {
  readonly resources: Resource[];
  /** By the ids that the file uses. */
  private readonly byId = new Map<string, Resource>();

  constructor(
    source: Source,
    private readonly reading: Reading,
  ) {
    const fractional = new Set<string>();
    for (const { units } of source.tasks) for (const [id, amount] of units) if (!isWhole(amount)) fractional.add(id);
    for (const each of source.constraints)
      if (each.kind === 'OUTAGE' && !isWhole(each.units ?? 0)) fractional.add(each.resource);

    const existing = reading.options.into?.resources ?? [];
    const listed = new Set(source.resources.map(({ id }) => id));
    const unstated: string[] = [];
    this.resources = source.resources.map(({ id, name, capacity, percent }) => {
      // A spreadsheet names a resource as people do, and the project knows it by its id.
      const old =
        existing.find((each) => each.id === id) ??
        existing.find((each) => !name && each.name === id && !listed.has(each.id));
      if (capacity === undefined && !old) unstated.push(`"${name ?? id}"`);
      const people = capacity ?? (old ? old.capacity / (old.percent ? 100 : 1) : 1);
      const inPercent = percent || old?.percent || fractional.has(id) || !isWhole(people);
      const label = name ?? old?.name;
      const resource = {
        id: old?.id ?? id,
        ...(label !== undefined && { name: label }),
        capacity: Math.round(people * (inPercent ? 100 : 1)),
        ...(inPercent && { percent: true }),
      };
      this.byId.set(id, resource);
      return resource;
    });
    if (unstated.length > 0)
      reading.note('ASSUMED', `A resource with no stated capacity is one person: ${unstated.join(', ')}.`);
  }

  idOf(sourceId: string): string {
    return this.byId.get(sourceId)!.id;
  }

  /** Rounded down, so that shares which fit together in the file still do. */
  amount(sourceId: string, units: number): number {
    return this.byId.get(sourceId)!.percent
      ? Math.max(Math.sign(units), Math.floor(units * 100 + 1e-6))
      : Math.round(units);
  }

  demandsOf(task: SourceTask): Amounts {
    const entries = [...task.units].map(([sourceId, units]) => {
      const { id, name = id } = this.byId.get(sourceId)!;
      const amount = this.amount(sourceId, units);
      if (!isWhole(units * 100)) {
        this.reading.note(
          'APPROXIMATED',
          `The share of "${name}" in ${taskLabel(task)} was rounded to ${amount}%.`,
          task.id,
        );
      }
      return [id, amount] as const;
    });
    return Object.fromEntries(entries);
  }
}
