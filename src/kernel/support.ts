/**
 * A premise is something that can be retracted: a link, a capacity, what an activity takes. A support is the set of
 * premises that a nogood or a root fact rests on, kept as a signature of 256 bits. Premises may share a bit, which
 * only makes a retraction discard more than it must.
 */
export type Premise = number & { readonly brand: 'Premise' };

export const SUPPORT_WORDS = 8;

export const NO_PREMISE = -1 as Premise;

/** For what one solve adds and takes away again. It shares its bit with nothing, so that retracting it costs nothing else. */
export const TEMPORARY = 0 as Premise;

function bitOf(premise: number): number {
  return premise < 256 ? premise : 1 + (premise % 255);
}

export class Support {
  readonly words = new Int32Array(SUPPORT_WORDS);

  clear(): void {
    for (let word = 0; word < 8; word++) this.words[word] = 0;
  }

  add(premise: number): void {
    if (premise < 0) return;
    const bit = bitOf(premise);
    this.words[bit >> 5] |= 1 << bit;
  }

  mayHold(premise: Premise): boolean {
    const bit = bitOf(premise);
    return premise >= 0 && (this.words[bit >> 5] & (1 << bit)) !== 0;
  }

  /** Adds the signature that is stored at `offset`. */
  merge(stored: Int32Array, offset: number): void {
    const { words } = this;
    for (let word = 0; word < 8; word++) words[word] |= stored[offset + word];
  }

  load(stored: Int32Array, offset: number): void {
    for (let word = 0; word < 8; word++) this.words[word] = stored[offset + word];
  }

  store(stored: Int32Array, offset: number): void {
    for (let word = 0; word < 8; word++) stored[offset + word] = this.words[word];
  }

  meets(stored: Int32Array, offset: number): boolean {
    let shared = 0;
    for (let word = 0; word < 8; word++) shared |= this.words[word] & stored[offset + word];
    return shared !== 0;
  }
}

/** For a fact of which nothing is known but that it holds now. */
export const EVERY_PREMISE = new Support();
EVERY_PREMISE.words.fill(-1)[0] = ~(1 << TEMPORARY);

/** Hands out premises, reusing released ones so that few of them share a bit. */
export class Premises {
  private count = 1;
  private readonly released: Premise[] = [];

  create(): Premise {
    return this.released.pop() ?? (this.count++ as Premise);
  }

  release(premise: Premise): void {
    this.released.push(premise);
  }
}
