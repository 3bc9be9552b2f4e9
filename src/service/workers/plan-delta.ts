/**
 * Sends a plan to a thread that holds an earlier one. Copying it whole would cost time on the server's event loop, and
 * would give every item a new identity, by which a live solver tells what has changed.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Plan } from '../../model/plan.js';

/** A new item, or the run [from, to) of the earlier list. */
type Piece<Item> = { readonly item: Item } | [from: number, to: number];

type Lists = 'resources' | 'activities' | 'constraints';

export type PlanDelta = { readonly [List in Lists]: readonly Piece<Plan[List][number]>[] } & {
  readonly rest: Omit<Plan, Lists>;
};

export function planDelta(before: Plan | undefined, after: Plan): PlanDelta {
  const { resources, activities, constraints, ...rest } = after;
  return {
    rest,
    resources: listDelta(before?.resources ?? [], resources),
    activities: listDelta(before?.activities ?? [], activities),
    constraints: listDelta(before?.constraints ?? [], constraints),
  };
}

/** Gives `before` itself if nothing changed. */
export function applyPlanDelta(before: Plan | undefined, delta: PlanDelta): Plan {
  const earlier = new Map<string, unknown>(Object.entries(before ?? {}));
  const rest = Object.entries(delta.rest).map(([key, value]): [string, unknown] => [
    key,
    isDeepStrictEqual(earlier.get(key), value) ? earlier.get(key) : value,
  ]);
  const after: Plan = {
    ...(Object.fromEntries(rest) as PlanDelta['rest']),
    resources: applyListDelta(before?.resources ?? [], delta.resources),
    activities: applyListDelta(before?.activities ?? [], delta.activities),
    constraints: applyListDelta(before?.constraints ?? [], delta.constraints),
  };
  const fields = Object.entries(after);
  const same = fields.length === earlier.size && fields.every(([key, value]) => earlier.get(key) === value);
  return before && same ? before : after;
}

function listDelta<Item extends { readonly id: string }>(before: readonly Item[], after: readonly Item[]) {
  const pieces: Piece<Item>[] = [];
  let positions: Map<string, number> | undefined;
  let expected = 0;
  for (const item of after) {
    let at: number | undefined = expected;
    if (before[at]?.id !== item.id) at = (positions ??= new Map(before.map(({ id }, i) => [id, i]))).get(item.id);
    if (at !== undefined) expected = at + 1;
    const last = pieces.at(-1);
    if (at === undefined || (before[at] !== item && !isDeepStrictEqual(before[at], item))) pieces.push({ item });
    else if (Array.isArray(last) && last[1] === at) last[1]++;
    else pieces.push([at, at + 1]);
  }
  return pieces;
}

function applyListDelta<Item>(before: readonly Item[], pieces: readonly Piece<Item>[]): readonly Item[] {
  const after = pieces.flatMap((piece) => (Array.isArray(piece) ? before.slice(...piece) : [piece.item]));
  return after.length === before.length && after.every((item, i) => item === before[i]) ? before : after;
}
