type Numbers = Int32Array | Uint8Array | Float64Array;

// An array that may grow starts as one of these. V8 takes a field that was never reassigned for a constant, and at the
// first growth throws away all the code that it has compiled on that belief. This way that comes before it has any.
export const NO_BYTES = new Uint8Array(0);
export const NO_INTEGERS = new Int32Array(0);
export const NO_REALS = new Float64Array(0);

const SHORTEST = 256;

/** A copy with room for at least `length` numbers. It at least doubles, so that growing costs a constant per number. */
export function grown<T extends Numbers>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length, SHORTEST));
  larger.set(array);
  return larger;
}
