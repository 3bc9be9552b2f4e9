import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { ADMIN_TOKEN, testServer } from './support/server.js';

async function run(name, args = [], env = {}) {
  const path = fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [path, ...args], { env: { ...process.env, ...env } });
  return stdout.trimEnd().split('\n');
}

test('the library script solves, repairs and resolves a conflict', async () => {
  const lines = await run('library.js');
  expect(lines.filter((line) => !line.startsWith(' '))).toEqual([
    'At first: OPTIMAL, makespan 10',
    'With longer wiring: OPTIMAL, makespan 12',
    'With a deadline: INFEASIBLE',
    'Repaired: OPTIMAL, makespan 12',
  ]);
  expect(lines[1]).toContain('"Fitters"');
});

test('the collaborating client sees the other’s edit, and has its own stale one refused', async () => {
  const server = await testServer();
  onTestFinished(() => server.close());
  expect(await run('collaborate.js', [server.url], { SLACKLINE_TOKEN: ADMIN_TOKEN })).toEqual([
    'The planner sees revision 1: OPTIMAL, makespan 10',
    'The planner sees revision 2: OPTIMAL, makespan 12',
    '  fit moved from 6 to 8',
    '  connect moved from 9 to 11',
    expect.stringMatching(/is refused: .*Electrician/),
  ]);
});

test('the manual’s library example prints what its comments say', async () => {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(new URL('../docs/library.md', import.meta.url), 'utf8'));
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', code], {
    cwd,
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect(stdout.trim().split('\n').map(Number)).toEqual([...code.matchAll(/\/\/ (\d+)$/gm)].map(([, n]) => Number(n)));
});
