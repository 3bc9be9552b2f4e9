import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { builtUrl } from '../../src/plugin/built.js';
import { pluginSource, writeFiles } from '../support/plugin-files.js';

function plugin(cwd, ...args) {
  const main = fileURLToPath(builtUrl('src/cli/main.js'));
  return spawnSync(process.execPath, [main, 'plugin', ...args], { cwd, encoding: 'utf8', timeout: 50_000 });
}

const check = (source, ...args) => plugin(writeFiles({ 'index.mjs': source }), 'check', '.', ...args);

describe('slackline plugin new', () => {
  test('writes a short plugin whose test runs, and which passes the check outside the install tree', () => {
    const cwd = writeFiles({});
    const folder = join(cwd, 'Quiet Hours');
    expect(plugin(cwd, 'new', 'Quiet Hours').stdout).toContain('slackline plugin check "Quiet Hours"');
    expect(readFileSync(join(folder, 'index.js'), 'utf8').split('\n').length).toBeLessThan(45);

    const ownTest = spawnSync('npm test', { cwd: folder, encoding: 'utf8', shell: true });
    expect(ownTest).toMatchObject({ status: 0, stdout: expect.stringMatching(/pass 2\n.*fail 0/) });

    rmSync(join(folder, 'node_modules'), { recursive: true });
    expect(plugin(cwd, 'check', 'Quiet Hours', '--cases', '100')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Plugin "quiet-hours" 0\.1\.0 passed 100 cases: [1-9]\d* narrowings.*\n$/),
    });
  });

  test.each([
    ['taken', /already exists and is not an empty folder/],
    ['stock', /"stock" is taken/],
    ['___', /use 1 to 64 letters/],
    ['taken/index.js/inside', /cannot be written/],
  ])('refuses the folder %s, and changes nothing', (folder, message) => {
    const cwd = writeFiles({ 'taken/index.js': 'mine' });
    expect(plugin(cwd, 'new', folder)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(readFileSync(join(cwd, 'taken/index.js'), 'utf8')).toBe('mine');
    expect(existsSync(join(cwd, folder, 'package.json'))).toBe(false);
  });
});

describe('slackline plugin check', () => {
  test("uses the module's own sampleParams, and ends although the plugin leaves a timer", () => {
    const source = `${pluginSource('a')}
      setInterval(() => {}, 1000);
      export const sampleParams = ({ activities }) => ({ activity: activities[0], time: 0 });`;
    expect(check(source, '--cases', '20')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('it never narrowed or failed'),
    });
  });

  const propagating = (body) => pluginSource('a', `propagator: () => ({ propagate() { ${body} } })`);

  test.each([
    ['is wrong', propagating('return true'), '10', /rejects-violations[^]*"time":1\}\n {2}[A-D]: duration 1, start 0/],
    ['loops in propagate', propagating('for (;;);'), '2', /breaks the rule terminates[^]*Counter-example/],
    ['loops while it loads', 'for (;;);', '1', /took more than 1 s to load/],
    ['exits', propagating('process.exit(0)'), '10', /ended its thread/],
    ['eats memory', propagating('for (const all = []; ; ) all.push(new Array(1e5).fill(0.5))'), '40', /512 MB/],
  ])('exits with 1 for a plugin that %s', (_, source, seconds, message) => {
    const result = check(source, '--time-limit', seconds);
    expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(message), stderr: '' });
  });

  test.each([
    [['absent/'], /plugin "absent\/" cannot be loaded: there is no such file/],
    [['.', '--cases', 'many'], /whole number from 1/],
  ])('exits with 2 for %j', (args, message) => {
    const result = plugin(writeFiles({}), 'check', ...args);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toContain('    at ');
  });
});
