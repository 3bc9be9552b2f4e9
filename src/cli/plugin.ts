import type { Command } from 'commander';
import { wholeNumber } from './option-values.js';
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
    .option('--cases <n>', 'how many cases to try', wholeNumber(1, 1e9), 1000)
    .option('--seed <n>', 'one seed always gives the same cases', wholeNumber(0, 1e9), 1)
    .option('--time-limit <seconds>', 'how long loading, or one case, may take', wholeNumber(1, 86_400), 10)
    .action(async (specifier: string, options: Omit<CheckRequest, 'specifier'>) => {
      const { checkInWorker } = await import('./plugin-check.js');
      const { passed, text } = await checkInWorker({ ...options, specifier });
      console.log(text);
      if (!passed) process.exitCode = 1;
    });
}
