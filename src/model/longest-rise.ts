/** The most numbers that are in rising order already, by patience sorting. Moving one item then counts as one move. */
export function longestRise(numbers: readonly number[]): Set<number> {
  interface Card {
    readonly number: number;
    readonly below?: Card;
  }
  const tops: Card[] = [];
  for (const number of numbers) {
    let pile = tops.length;
    for (let step = 2 ** Math.ceil(Math.log2(pile + 1)); step >= 1; step /= 2) {
      if (pile >= step && tops[pile - step].number > number) pile -= step;
    }
    tops[pile] = { number, below: pile > 0 ? tops[pile - 1] : undefined };
  }
  const rise = new Set<number>();
  for (let card = tops.at(-1); card; card = card.below) rise.add(card.number);
  return rise;
}
