import { expect, test, vi } from 'vitest';
import { readPlan } from '../../src/formats/read.js';
import { writePlan } from '../../src/formats/write.js';
import { parsePlan } from '../../src/model/parse.js';
import { Registry } from '../../src/plugin/registry.js';
import { read } from '../../src/service/files/conversion.js';
import { KITCHEN } from '../support/server-plans.js';

// Only this thread's copy is watched.
vi.mock('../../src/formats/read.js', { spy: true });

test('a workbook is read in another thread however small it is, and a small text is not', async () => {
  const plan = parsePlan(KITCHEN);
  for (const format of ['XLSX', 'CSV'] as const) {
    const { bytes, extension } = await writePlan(format, plan);
    const imported = await read(new Registry(), `plan.${extension}`, bytes, {});
    expect(imported.plan.activities).toHaveLength(plan.activities.length);
  }
  expect(vi.mocked(readPlan).mock.calls.map(([fileName]) => fileName)).toEqual(['plan.csv']);
});
