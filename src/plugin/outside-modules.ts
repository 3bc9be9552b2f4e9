// Finds and imports plugins that are not part of the package. Importing this file registers the hook that they need.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { register } from 'node:module';
import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { RESOLVE_FROM, STAMP } from './resolve-hook.js';

register('./resolve-hook.js', import.meta.url);

export function importModule(url: string): Promise<unknown> {
  return import(url);
}

/** The URL of a plugin's module, given a file URL, a path, or the name of a package installed near one of `bases`. */
export function locate(specifier: string, bases: readonly string[]): string {
  if (specifier.startsWith('file:')) return specifier.includes(STAMP) ? specifier : stamped(fileURLToPath(specifier));
  if (existsSync(specifier)) return stamped(resolve(specifier));
  if (isAbsolute(specifier) || specifier.startsWith('.')) throw new Error('there is no such file or folder');
  if (specifier.includes(':')) throw new Error('a plugin is given by its path or by the name of its npm package');

  for (const base of bases) {
    try {
      return stamped(resolveFrom(specifier, base));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    }
  }
  throw new Error(`there is no such file, folder or installed package; if it is on npm, run: npm install ${specifier}`);
}

function resolveFrom(specifier: string, folder: string): string {
  const parent = pathToFileURL(join(folder, 'package.json')).href;
  return fileURLToPath(import.meta.resolve(`${RESOLVE_FROM}?${new URLSearchParams({ specifier, parent }).toString()}`));
}

function entryOf(folder: string): string {
  const manifest = join(folder, 'package.json');
  const { name, main, exports } = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : {}) as {
    name?: string;
    main?: string;
    exports?: unknown;
  };
  if (name && exports) return resolveFrom(name, folder);
  const entry = (main ? [main, `${main}.js`] : ['index.js', 'index.mjs'])
    .map((file) => join(folder, file))
    .find((file) => existsSync(file));
  if (entry) return entry;
  throw new Error(
    main
      ? `its package.json names ${main}, which does not exist; does it need to be built?`
      : 'the folder has no index.js, and no package.json that names another file',
  );
}

function stamped(path: string): string {
  const isFolder = statSync(path).isDirectory();
  const entry = realpathSync(isFolder ? entryOf(path) : path);
  const modified = Math.max(statSync(entry).ctimeMs, isFolder ? lastChange(path) : 0);
  return pathToFileURL(entry).href + STAMP + modified;
}

/** By the time of change, not of modification, which npm sets to one fixed date. */
function lastChange(folder: string): number {
  return readdirSync(folder, { withFileTypes: true }).reduce((latest, item) => {
    if (item.name.startsWith('.') || item.name === 'node_modules') return latest;
    const path = join(folder, item.name);
    if (item.isDirectory()) return Math.max(latest, lastChange(path));
    return item.isFile() && /\.m?js$/.test(item.name) ? Math.max(latest, statSync(path).ctimeMs) : latest;
  }, 0);
}
