/** Plans for tests of the server and its workers. */

/** Stripping comes first. The crew cannot tile and paint at once, so the optimum is 2 + 4 + 3 = 9; wiring fits beside. */
export const KITCHEN = {
  name: 'Kitchen',
  resources: [{ id: 'crew', name: 'Crew', capacity: 3 }],
  activities: [
    { id: 'strip', name: 'Strip', duration: 2, demands: { crew: 2 } },
    { id: 'tile', name: 'Tile', duration: 4, demands: { crew: 2 } },
    { id: 'paint', name: 'Paint', duration: 3, demands: { crew: 2 } },
    { id: 'wire', name: 'Wire', duration: 5, demands: { crew: 1 } },
  ],
  constraints: [
    { id: 'strip-tile', kind: 'PRECEDENCE', from: 'strip', to: 'tile' },
    { id: 'strip-paint', kind: 'PRECEDENCE', from: 'strip', to: 'paint' },
  ],
};

/** 120 loosely linked activities on four tight resources: a schedule comes at once, and a proof is out of reach. */
export function hardPlan(timeLimitSeconds = 300) {
  let state = 7;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const resources = ['a', 'b', 'c', 'd'].map((id) => ({ id, capacity: 17 }));
  return {
    name: 'Hard',
    settings: { timeLimitSeconds },
    resources,
    activities: Array.from({ length: 120 }, (_, i) => ({
      id: `${i}`,
      duration: 1 + below(10),
      demands: Object.fromEntries(resources.map(({ id }) => [id, 1 + below(10)])),
    })),
    constraints: Array.from({ length: 100 }, (_, i) => ({
      id: `link${i}`,
      kind: 'PRECEDENCE',
      from: `${i}`,
      to: `${i + 1 + below(19)}`,
    })),
  };
}
