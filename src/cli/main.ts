#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../model/errors.js';
import { program } from './program.js';

const BAD_INPUT = 2;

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
