/** Every command and its flags. */
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addDataCommand } from './data.js';
import { addPluginCommand } from './plugin.js';
import { addReplayCommand } from './replay.js';
import { addServeCommand } from './serve.js';
import { addSolveCommand } from './solve.js';

const { version, description } = createRequire(import.meta.url)('slackline/package.json') as {
  version: string;
  description: string;
};

export const program = new Command('slackline')
  .description(description)
  .version(version)
  .showHelpAfterError('(add --help to see the options)')
  .exitOverride();

// Each command loads what is heavy inside its action, so that none pays for another's start-up.
addSolveCommand(program);
addReplayCommand(program);
addServeCommand(program);
addPluginCommand(program);
addDataCommand(program);
