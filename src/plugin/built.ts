import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/**
 * The URL of a compiled file, such as `plugins/stock/index.js`. It is found through the package's own name, which
 * leads to the same place from the sources, from a worker and from an installed copy.
 */
export function builtUrl(path: string): URL {
  return new URL(`dist/${path}`, pathToFileURL(createRequire(import.meta.url).resolve('slackline/package.json')));
}
