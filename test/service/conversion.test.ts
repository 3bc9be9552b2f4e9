import { expect, onTestFinished, test, vi } from 'vitest';
import { writePlan } from '../../src/formats/write.js';
import { parsePlan } from '../../src/model/parse.js';
import { Registry } from '../../src/plugin/registry.js';
import { read } from '../../src/service/files/conversion.js';
import { KITCHEN } from '../support/server-plans.js';

test('a workbook is read in another thread however small it is, and a small text is not', async () => {
  const plan = parsePlan(KITCHEN);
  const onThread = vi.fn();
  process.on('worker', onThread);
  onTestFinished(() => void process.off('worker', onThread));
  const threads = {};
  for (const format of ['CSV', 'XLSX'] as const) {
    const { bytes, extension } = await writePlan(format, plan);
    onThread.mockClear();
    const imported = await read(new Registry(), `plan.${extension}`, bytes, {});
    expect(imported.plan.activities).toHaveLength(plan.activities.length);
    threads[format] = onThread.mock.calls.length;
  }
  expect(threads).toEqual({ CSV: 0, XLSX: 1 });
});
