import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes files into a folder, by default a new one outside the repository that goes when the test ends. */
export function writeFiles(files, folder = temporaryFolder()) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'slackline-plugins-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The source of a plugin that keeps an activity from starting before a time. `overrides` is code for more fields. */
export function pluginSource(name, overrides = '') {
  return `
    import { defineConstraintPlugin } from 'slackline/plugin';
    export default defineConstraintPlugin({
      name: ${JSON.stringify(name)},
      version: '1.0.0',
      description: 'An activity waits for a time.',
      params: {
        type: 'object',
        required: ['activity', 'time'],
        properties: { activity: { type: 'string', format: 'activity' }, time: { type: 'integer', minimum: 0 } },
      },
      describe: ({ activity, time }, names) => names.activity(activity) + ' waits until ' + time + '.',
      check: ({ activity, time }, plan) => (plan.activity(activity).start < time ? 'too early' : undefined),
      idleTime: ({ time }) => time,
      propagator: ({ activity, time }, plan, solver) => ({
        propagate: () => solver.setMin(plan.activity(activity).start, time, []),
      }),
      ${overrides}
    });`;
}
