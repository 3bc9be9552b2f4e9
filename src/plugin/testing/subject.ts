import type { Plugin, ResourceModel, ScheduledResource } from '../contract.js';
import { blaming, verdictOf } from '../errors.js';
import { activitiesOf } from '../finished-schedule.js';
import { type Case, RESOURCES } from './cases.js';
import { type Box, ReferenceSolver, variableAt } from './reference-solver.js';

/** A plugin applied to one case, with the difference between the two kinds of plugin hidden. */
export class Subject {
  /** The bounds that the case gives to the starts. */
  readonly windows: Box;

  constructor(
    readonly plugin: Plugin,
    readonly given: Case,
  ) {
    freeze(given.params);
    this.windows = { min: given.activities.map(({ min }) => min), max: given.activities.map(({ max }) => max) };
  }

  /** What the plugin declares about capacity; always undefined for a constraint. */
  get capacity(): 'enforces' | 'assists' | undefined {
    return this.plugin.kind === 'resource' ? this.plugin.capacity : undefined;
  }

  /** A new propagator on a solver of its own. */
  instantiate(starts = this.windows): ReferenceSolver {
    const { plugin, given } = this;
    return new ReferenceSolver(plugin.name, starts, (solver) => {
      if (plugin.kind === 'resource') return plugin.propagator(this.#resource(), solver);
      const tasks = given.activities.map(
        ({ id, duration }, place) => [id, Object.freeze({ start: variableAt(place), duration })] as const,
      );
      return plugin.propagator(given.params, activitiesOf(new Map(tasks)), solver);
    });
  }

  /** What the plugin's own `check` has against these starts. */
  check(starts: readonly number[]): string | undefined {
    const { plugin, given } = this;
    return verdictOf(plugin.name, 'check', () => {
      if (plugin.kind === 'resource') return plugin.check(this.#scheduled(starts));
      const spans = given.activities.map(
        ({ id, duration }, place) => [id, { start: starts[place], end: starts[place] + duration }] as const,
      );
      return plugin.check(given.params, activitiesOf(new Map(spans)));
    });
  }

  /** A plugin that declares `capacity` is held to the kit's own idea of it, and any other to its `check`. */
  accepts(starts: readonly number[]): boolean {
    if (this.capacity === undefined) return this.check(starts) === undefined;
    const { activities, capacity } = this.given;
    const loadAt = (time: number): number =>
      activities.reduce(
        (load, { duration, demand }, place) =>
          starts[place] <= time && time < starts[place] + duration ? load + demand : load,
        0,
      );
    return activities.every((_, place) => loadAt(starts[place]) <= capacity);
  }

  idleTime(): number | undefined {
    const { plugin, given } = this;
    return blaming(plugin.name, 'idleTime', () =>
      plugin.kind === 'resource' ? plugin.idleTime?.(this.#resource()) : plugin.idleTime?.(given.params),
    );
  }

  nameOf(place: number): string {
    const { activities } = this.given;
    return activities[place]?.id ?? `own[${place - activities.length}]`;
  }

  assignmentLabel(values: readonly number[]): string {
    return values.map((value, place) => `${this.nameOf(place)} = ${value}`).join(', ') || 'the empty schedule';
  }

  #resource(): ResourceModel {
    const { activities, capacity } = this.given;
    const tasks = activities.map(({ duration, demand }, place) => ({ start: variableAt(place), duration, demand }));
    return freeze({ id: RESOURCES[0], capacity, tasks });
  }

  #scheduled(starts: readonly number[]): ScheduledResource {
    const { activities, capacity } = this.given;
    const tasks = activities.map(({ duration, demand }, place) => {
      return { start: starts[place], end: starts[place] + duration, demand };
    });
    return { id: RESOURCES[0], capacity, tasks };
  }
}

/** Parameters belong to the plan, so a plugin that changes them, say by sorting a list in place, must throw here. */
function freeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(freeze);
  }
  return value;
}
