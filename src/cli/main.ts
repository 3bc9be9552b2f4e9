#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { InputError } from '../model/errors.js';
import { addReplayCommand } from './replay.js';
import { addServeCommand } from './serve.js';
import { addSolveCommand } from './solve.js';
import { addDataCommand } from './data.js';
import { addPluginCommand } from './plugin.js';

const BAD_INPUT = 2;

const { version, description } = createRequire(import.meta.url)('slackline/package.json') as {
  version: string;
  description: string;
};

const program = new Command('slackline')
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

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its own message.
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    console.error(`slackline: ${error instanceof Error ? error.message : String(error)}`);
    if (process.env.SLACKLINE_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1;
  }
}
