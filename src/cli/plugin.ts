import { type Command, InvalidArgumentError } from 'commander';
import type { CheckRequest } from './plugin-check-worker.js';

export function addPluginCommand(program: Command): void {
  const plugin = program.command('plugin').description('write and test plugins');

  plugin
    .command('new')
    .description('write a working plugin, with a test, to start from')
    .argument('<folder>', 'a new or empty folder, whose name the plugin takes')
    .action(async (folder: string) => {
      const { newPlugin } = await import('./plugin-new.js');
      console.log(newPlugin(folder));
    });

  plugin
    .command('check')
    .description('compare a plugin with brute force on small random cases')
    .argument('<folder>', "the plugin's folder, file or npm package")
    .option('--cases <number>', 'how many cases to try', wholeNumber(1, 1e9), 1000)
    .option('--seed <number>', 'one seed always gives the same cases', wholeNumber(0, 1e9), 1)
    .option('--time-limit <seconds>', 'how long loading, or one case, may take', wholeNumber(1, 86_400), 10)
    .action(async (specifier: string, options: Omit<CheckRequest, 'specifier'>) => {
      const { checkInWorker } = await import('./plugin-check.js');
      const { passed, text } = await checkInWorker({ ...options, specifier });
      console.log(text);
      if (!passed) process.exitCode = 1;
    });
}

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}
