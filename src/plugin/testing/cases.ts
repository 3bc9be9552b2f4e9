import type { Json } from '../../model/plan.js';
import type { ConstraintPlugin, Fact, Plugin } from '../contract.js';
import { blaming } from '../errors.js';
import { paramsFault, pathLabel } from '../params.js';
import { findReferences, idsOf } from '../references.js';
import { Fault } from './faults.js';
import type { Random } from './random.js';
import { sampleFromSchema, type Sampler } from './sample-params.js';

export interface CaseActivity {
  readonly id: string;
  readonly duration: number;
  /** Only a resource plugin sees it. */
  readonly demand: number;
  /** The bounds of its start when the propagator is made. */
  readonly min: number;
  readonly max: number;
}

/** A fact about an activity's start, named by its id, or about the plugin's own variable, named `own[i]`. */
export interface NamedFact extends Omit<Fact, 'variable'> {
  readonly name: string;
}

/** A decision of the search, the undoing of the latest one, or the removal of all that narrowed the starts. */
export type Step = readonly NamedFact[] | 'backtrack' | 'retract';

/** All that is needed to run a trial again. */
export interface Case {
  readonly activities: readonly CaseActivity[];
  readonly capacity: number;
  readonly params: Json;
  readonly steps: readonly Step[];
  /** Whether another instance of the propagator, with other numbers, is at work meanwhile. */
  readonly neighbour: boolean;
}

type SampleParams = (sampler: Sampler) => unknown;

export const RESOURCES = ['R', 'S'];
const IDS = [...'ABCDEFGH'];
const TRIES = 30;

/** A case with no steps yet: the trial chooses them as it sees the bounds. */
export function sampleCase(plugin: Plugin, random: Random, sampleParams?: SampleParams): Case {
  const size = random.pick([1, 2, 2, 3, 3, 3, 3, 4, 4, 4]);
  const { ids, params } =
    plugin.kind === 'constraint'
      ? sampleConstraint(plugin, random, size, sampleParams)
      : { ids: IDS.slice(0, size), params: null };

  const capacity = random.integer(1, 4);
  const last = random.integer(3, ids.length > 3 ? 7 : 9);
  // Parameters that cannot be small need starts near them, or no schedule would be valid.
  const origins = [0, ...numbersIn(params).filter((value) => value > 12 && value < 1e6)];
  const activities = ids.map((id): CaseActivity => {
    const origin = Math.max(0, Math.floor(random.pick(origins)) - 3);
    const min = origin + (random.chance(0.4) ? 0 : random.integer(0, last - 1));
    const max = random.chance(0.5) ? origin + last : random.integer(min, origin + last);
    const duration = plugin.kind === 'constraint' && random.chance(0.1) ? 0 : random.pick([1, 1, 2, 2, 3, 4]);
    return { id, duration, demand: random.integer(1, capacity), min, max };
  });
  return { activities, capacity, params, steps: [], neighbour: random.chance(0.3) };
}

function sampleConstraint(plugin: ConstraintPlugin, random: Random, size: number, sampleParams?: SampleParams) {
  let refusal = '';
  for (let attempt = 0; size + Math.floor(attempt / TRIES) <= IDS.length; attempt++) {
    const activities = IDS.slice(0, size + Math.floor(attempt / TRIES));
    const sampler: Sampler = {
      activities,
      resources: RESOURCES,
      integer: (min, max) => random.integer(min, max),
      pick: (items) => random.pick(items),
    };
    // Through JSON, as real parameters come.
    const drawn = sampleParams
      ? blaming(plugin.name, 'sampleParams', () => sampleParams(sampler))
      : sampleFromSchema(plugin, sampler, random);
    const params = JSON.parse(JSON.stringify(drawn ?? null)) as Json;
    const fault = caseParamsFault(plugin, params, activities);
    if (fault === undefined) return { params, ids: idsOf(findReferences(plugin, params), 'activity').sort() };
    refusal = `${JSON.stringify(params)}: ${fault}`;
  }
  const remedy = sampleParams ? 'Mend sampleParams' : 'Give the kit a sampleParams function';
  throw new Fault('testable', `No valid parameters could be made. The last were ${refusal}. ${remedy}.`);
}

export function caseParamsFault(plugin: ConstraintPlugin, params: Json, ids: readonly string[]): string | undefined {
  const fault = paramsFault(plugin, params);
  if (fault !== undefined) return fault;
  const stray = findReferences(plugin, params).find(({ kind, id }) => kind === 'activity' && !ids.includes(id));
  return stray && `${pathLabel(stray.path)} is not one of the sampler's activities`;
}

function numbersIn(value: Json): number[] {
  if (typeof value === 'number') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

export function factLabel({ name, bound, value }: NamedFact): string {
  return `${name} ${bound === 'min' ? '>=' : '<='} ${value}`;
}

export function printCase(plugin: Plugin, { activities, capacity, params, steps, neighbour }: Case): string {
  const isResource = plugin.kind === 'resource';
  const stepLabels = {
    backtrack: 'backtrack',
    retract: 'retraction: the starts are free again, from 0 up',
  };
  const lines = [
    isResource ? `capacity ${capacity}` : `params ${JSON.stringify(params)}`,
    ...activities.map(
      ({ id, duration, demand, min, max }) =>
        `${id}: duration ${duration}, ${isResource ? `demand ${demand}, ` : ''}start ${min === max ? min : `${min} to ${max}`}`,
    ),
    ...(neighbour ? ['a second propagator, with other numbers, is made next and runs between the steps'] : []),
    ...steps.map(
      (step) => `then ${typeof step === 'string' ? stepLabels[step] : `decide ${step.map(factLabel).join(', ')}`}`,
    ),
  ];
  return lines.map((line) => `  ${line}`).join('\n');
}
