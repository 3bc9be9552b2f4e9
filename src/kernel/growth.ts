type Numbers = Int32Array | Uint8Array | Float64Array;

/** A copy with room for at least `length` numbers. It at least doubles, so that growing costs a constant per number. */
export function grown<T extends Numbers>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
