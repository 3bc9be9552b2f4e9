import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../model/errors.js';
import { builtUrl } from '../plugin/built.js';
import { messageOf } from '../plugin/errors.js';
import { templateFiles } from './plugin-template.js';

/** Writes a new plugin, and says what to do next. It never overwrites a file. */
export function newPlugin(folder: string): string {
  const name = nameFor(folder);
  if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
    throw new InputError('INVALID_INPUT', `${folder} already exists and is not an empty folder; choose another`);
  }
  const slackline = resolve(fileURLToPath(builtUrl('..')));
  try {
    mkdirSync(join(folder, 'node_modules'), { recursive: true });
    for (const [file, text] of Object.entries(templateFiles(name, slackline))) {
      writeFileSync(join(folder, file), text, { flag: 'wx' });
    }
    // What `npm install` would do, so that the test runs and an editor finds the types at once.
    symlinkSync(slackline, join(folder, 'node_modules', 'slackline'), 'junction');
  } catch (error) {
    throw new InputError('INVALID_INPUT', `${folder} cannot be written: ${messageOf(error)}`);
  }

  const path = /^[\w./\\:@-]+$/.test(folder) ? folder : JSON.stringify(folder);
  return [
    `Wrote the plugin "${name}". Edit ${join(folder, 'index.js')}, then:`,
    `  slackline plugin check ${path}`,
    `  npm test --prefix ${path}`,
    `  slackline serve --plugin ${path}`,
  ].join('\n');
}

function nameFor(folder: string): string {
  const words = basename(resolve(folder))
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const name = (words ?? []).join('-');
  if (name === '' || name.length > 64) {
    const remedy = 'use 1 to 64 letters, digits and hyphens, such as "curing-time"';
    throw new InputError('INVALID_INPUT', `${folder}: the plugin takes the folder's name; ${remedy}`);
  }
  // A package named so would import itself in place of Slackline.
  if (name === 'slackline' || existsSync(builtUrl(`plugins/${name}`))) {
    throw new InputError('DUPLICATE_ID', `${folder}: the name "${name}" is taken by Slackline itself; choose another`);
  }
  return name;
}
