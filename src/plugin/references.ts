import type { ItemKind } from '../model/catalog.js';
import type { Json } from '../model/plan.js';
import type { ConstraintPlugin, ParamsSchema } from './contract.js';
import { PluginError } from './errors.js';
import { type Path, unescapeStep, validatorOf } from './params.js';
import { isRecord } from './shape.js';

/** A place where parameters name an activity or a resource. */
export interface Reference {
  readonly kind: ItemKind;
  readonly id: string;
  readonly path: Path;
  /** What goes when the named thing does: the nearest list item or entry keyed by an id; empty for the whole. */
  readonly holder: Path;
}

/** The part of a plugin's schema that a `$ref` leads to. */
export function followRef(plugin: ConstraintPlugin, ref: string): unknown {
  if (ref !== '#' && !ref.startsWith('#/')) {
    throw new PluginError(plugin.name, `plugin "${plugin.name}": the $ref "${ref}" in params must start with "#/"`);
  }
  const steps = ref.split('/').slice(1).map(decodeURIComponent).map(unescapeStep);
  return steps.reduce<unknown>((schema, step) => (schema as ParamsSchema | undefined)?.[step], plugin.params);
}

function below(pointer: string, ...steps: (string | number)[]): string {
  const escaped = steps.map((step) => encodeURIComponent(String(step).replaceAll('~', '~0').replaceAll('/', '~1')));
  return [pointer, ...escaped].join('/');
}

function listAt(schema: ParamsSchema, keyword: string): readonly unknown[] {
  return Array.isArray(schema[keyword]) ? schema[keyword] : [];
}

function recordAt(schema: ParamsSchema, keyword: string): ParamsSchema {
  return isRecord(schema[keyword]) ? schema[keyword] : {};
}

/** Every id in the parameters. Of a schema's alternatives, only those that the value fits are followed. */
export function findReferences(plugin: ConstraintPlugin, params: unknown): Reference[] {
  const found: Reference[] = [];
  const fits = (pointer: string, value: unknown): boolean => validatorOf(plugin, pointer)(value);

  function visit(schema: unknown, pointer: string, value: unknown, path: Path, holder: Path): void {
    if (!isRecord(schema)) return;
    const also = (part: unknown, at: string): void => visit(part, at, value, path, holder);

    if (typeof schema.$ref === 'string') also(followRef(plugin, schema.$ref), schema.$ref);
    for (const keyword of ['allOf', 'anyOf', 'oneOf']) {
      listAt(schema, keyword).forEach((part, index) => {
        const at = below(pointer, keyword, index);
        if (keyword === 'allOf' || fits(at, value)) also(part, at);
      });
    }
    if (schema.if !== undefined) {
      const branch = fits(below(pointer, 'if'), value) ? 'then' : 'else';
      also(schema[branch], below(pointer, branch));
    }

    if (typeof value === 'string') {
      const kind = schema.format;
      if (kind === 'activity' || kind === 'resource') found.push({ kind, id: value, path, holder });
    } else if (Array.isArray(value)) {
      value.forEach((item, index) => visitItem(schema, pointer, item, [...path, index], index));
    } else if (isRecord(value)) {
      for (const [key, part] of Object.entries(recordAt(schema, 'dependencies'))) {
        if (Object.hasOwn(value, key)) also(part, below(pointer, 'dependencies', key));
      }
      for (const [key, item] of Object.entries(value)) visitEntry(schema, pointer, key, item, [...path, key], holder);
    }
  }

  function visitItem(schema: ParamsSchema, pointer: string, item: unknown, path: Path, index: number): void {
    const into = (part: unknown, ...steps: (string | number)[]): void =>
      visit(part, below(pointer, ...steps), item, path, path);
    if (!Array.isArray(schema.items)) into(schema.items, 'items');
    else if (index < schema.items.length) into(schema.items[index], 'items', index);
    else into(schema.additionalItems, 'additionalItems');
    if (schema.contains !== undefined && fits(below(pointer, 'contains'), item)) into(schema.contains, 'contains');
  }

  function visitEntry(schema: ParamsSchema, pointer: string, key: string, item: unknown, path: Path, holder: Path) {
    const before = found.length;
    visit(schema.propertyNames, below(pointer, 'propertyNames'), key, path, path);
    const nearest = found.length > before ? path : holder;
    const into = (part: unknown, ...steps: string[]): void =>
      visit(part, below(pointer, ...steps), item, path, nearest);

    const properties = recordAt(schema, 'properties');
    const patterns = Object.entries(recordAt(schema, 'patternProperties')).filter(([pattern]) =>
      new RegExp(pattern, 'u').test(key),
    );
    for (const [pattern, part] of patterns) into(part, 'patternProperties', pattern);
    if (Object.hasOwn(properties, key)) into(properties[key], 'properties', key);
    else if (patterns.length === 0) into(schema.additionalProperties, 'additionalProperties');
  }

  visit(plugin.params, '#', params, [], []);
  return found;
}

/** The distinct ids of one kind, in the order in which they first appear. */
export function idsOf(references: readonly Reference[], kind: ItemKind): string[] {
  return [...new Set(references.filter((reference) => reference.kind === kind).map(({ id }) => id))];
}

/** A copy of the value without the parts at these paths, none of which is empty. */
export function dropAt(value: Json, paths: readonly Path[]): Json {
  if (paths.length === 0 || typeof value !== 'object' || value === null) return value;
  const kept = Object.entries(value).flatMap(([key, item]): [string, Json][] => {
    const inside = paths.filter(([step]) => String(step) === key).map((path) => path.slice(1));
    return inside.some((path) => path.length === 0) ? [] : [[key, dropAt(item, inside)]];
  });
  return Array.isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}
