/** A stretch of time. Its extremes count its own `added` and all below it, and nothing above. */
interface Stretch {
  added: number;
  least: number;
  most: number;
  halves: readonly [Stretch, Stretch] | undefined;
}

const emptyStretch = (): Stretch => ({ added: 0, least: 0, most: 0, halves: undefined });

/** Load over time, as a tree that splits only where the load changes. Each operation is logarithmic in the span. */
export class LoadProfile {
  private readonly root = emptyStretch();

  /** Nothing is recorded from `span` on. */
  constructor(private readonly span: number) {}

  add(start: number, end: number, amount: number): void {
    const visit = (stretch: Stretch, low: number, high: number): void => {
      if (end <= low || high <= start) return;
      if (start <= low && high <= end) {
        stretch.added += amount;
        stretch.least += amount;
        stretch.most += amount;
        return;
      }
      const [left, right] = (stretch.halves ??= [emptyStretch(), emptyStretch()]);
      const middle = (low + high) >>> 1;
      visit(left, low, middle);
      visit(right, middle, high);
      stretch.least = stretch.added + Math.min(left.least, right.least);
      stretch.most = stretch.added + Math.max(left.most, right.most);
    };
    if (start < end) visit(this.root, 0, this.span);
  }

  /** The first time from `from` on with a load above the level, or Infinity. */
  firstAbove(level: number, from: number): number {
    return first(this.root, 0, this.span, from, level, true);
  }

  /** The first time from `from` on with a load of at most the level, or Infinity. */
  firstWithin(level: number, from: number): number {
    return first(this.root, 0, this.span, from, level, false);
  }
}

function first(stretch: Stretch, low: number, high: number, from: number, level: number, above: boolean): number {
  if (high <= from || (above ? stretch.most <= level : stretch.least > level)) return Infinity;
  const { halves, added } = stretch;
  if (!halves) return Math.max(low, from);
  const middle = (low + high) >>> 1;
  const found = first(halves[0], low, middle, from, level - added, above);
  return found < Infinity ? found : first(halves[1], middle, high, from, level - added, above);
}
