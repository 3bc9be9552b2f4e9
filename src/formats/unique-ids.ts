/** Gives each caller the id that it asks for or, if that is taken, the same with a number. */
export function idMaker(taken: Set<string>): (wanted: string) => string {
  const counts = new Map<string, number>();
  return (wanted) => {
    let id = wanted;
    while (taken.has(id)) {
      counts.set(wanted, (counts.get(wanted) ?? 1) + 1);
      id = `${wanted}#${counts.get(wanted)}`;
    }
    taken.add(id);
    return id;
  };
}
