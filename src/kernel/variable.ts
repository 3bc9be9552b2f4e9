/**
 * A signed variable. An even number stands for some x, and the odd number after it for −x, so that every fact has the
 * one form `variable ≥ value`: x ≤ 5 is −x ≥ −5. A Boolean is a variable from 0 to 1.
 */
export type Variable = number & { readonly brand: 'Variable' };

/** The constant 0, against which dates are ordinary differences. */
export const ZERO = 0 as Variable;

/** The upper bound of a variable that has none. Nothing is deduced from it. */
export const UNBOUNDED = 1_000_000_000;

export function negated(variable: number): Variable {
  return (variable ^ 1) as Variable;
}

/** The value at which a signed Boolean is true: b ≥ 1, or −b ≥ 0. */
export function truth(boolean: number): number {
  return 1 - (boolean & 1);
}

export interface Fact {
  readonly variable: Variable;
  readonly value: number;
}

export function atLeast(variable: Variable, value: number): Fact {
  return { variable, value };
}

export function atMost(variable: Variable, value: number): Fact {
  return { variable: negated(variable), value: 0 - value };
}

export function holds(boolean: Variable): Fact {
  return { variable: boolean, value: truth(boolean) };
}
