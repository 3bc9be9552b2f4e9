/** The two ways to install Slackline, each into a new project outside the checkout. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** A user's shell has nothing of this checkout on its path, and none of the test runner's settings. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(package|lifecycle)_|npm_config_local_prefix|VITEST|NODE_ENV|NODE_PATH|DATABASE_URL)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

export async function run(cwd, command, args, env = {}) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...USER_ENV, ...env }, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/**
 * better-sqlite3 compiles for two minutes wherever it cannot download a binary, and the two ways install it three
 * times. Its installer first looks in a folder that can be named, and is given the checkout's binary there.
 */
export async function offerSqliteBinary(scratch) {
  const source = join(CHECKOUT, 'node_modules', 'better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(source, 'tar', ['czf', join(scratch, name), 'build/Release/better_sqlite3.node']);
  return { npm_config_better_sqlite3_local_prebuilds: scratch };
}

export async function tarball(scratch) {
  const output = await run(CHECKOUT, 'npm', ['pack', '--silent', '--pack-destination', scratch]);
  return join(scratch, output.trim().split('\n').at(-1));
}

/** A repository of the files as they are now, committed or not. It holds nothing that was built. */
export async function gitUrl(scratch) {
  const repository = join(scratch, 'repository');
  const files = await run(CHECKOUT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0')) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(repository, file));
  }
  const git = (...args) =>
    run(repository, 'git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args]);
  await git('init', '--quiet');
  await git('add', '--all');
  await git('commit', '--quiet', '--message', 'The checkout');
  return `git+${pathToFileURL(repository)}`;
}

export async function install(project, specifier, env) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ name: 'consumer', private: true, type: 'module' }));
  await run(project, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', specifier], env);
}
