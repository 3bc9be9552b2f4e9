import { readFileSync } from 'node:fs';

/**
 * The examples' plan. Its shortest schedule: Strip out 0–2, Wire 2–5, Tile 2–6, Fit the units 6–9 (it waits for the
 * fitters), Connect 9–10.
 */
export const KITCHEN = JSON.parse(readFileSync(new URL('../../examples/kitchen.json', import.meta.url), 'utf8'));

/** The same from Monday 1 March 2027, so that it ends on Friday the 12th. */
export const DATED_KITCHEN = { ...KITCHEN, calendar: { start: '2027-03-01', timeZone: 'UTC', unit: 'DAY' } };
