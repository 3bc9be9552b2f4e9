/** Orders for lists of arcs, each list holding (head, weight, arc) records. */

/** Ranks the variables so that, cycles aside, every arc leads to a higher rank. */
export function topologicalRanks(arcsOutOf: readonly (readonly number[])[]): Int32Array {
  const count = arcsOutOf.length;
  const rank = new Int32Array(count);
  /** For a variable that was reached: 1 more than the place of its next record. */
  const next = new Int32Array(count);
  const path: number[] = [];
  let free = count;
  for (let root = 0; root < count; root++) {
    if (next[root] !== 0) continue;
    next[root] = 1;
    path.push(root);
    while (path.length > 0) {
      const variable = path[path.length - 1];
      const at = next[variable] - 1;
      if (at === arcsOutOf[variable].length) {
        rank[path.pop()!] = --free;
        continue;
      }
      const head = arcsOutOf[variable][at];
      next[variable] += 3;
      if (next[head] !== 0) continue;
      next[head] = 1;
      path.push(head);
    }
  }
  return rank;
}

/** Lists are followed from the end, so this has the heads of lowest rank pushed first. */
export function sortByFallingRank(records: number[], rank: Int32Array): void {
  const before = [...records];
  const places = Array.from({ length: records.length / 3 }, (_, index) => 3 * index);
  places.sort((a, b) => rank[before[b]] - rank[before[a]]);
  places.forEach((place, index) => {
    for (let field = 0; field < 3; field++) records[3 * index + field] = before[place + field];
  });
}
