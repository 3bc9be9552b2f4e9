import { type Command, Option } from 'commander';
import type { Copied } from '../store/copy.js';
import { locationLabel } from '../store/open.js';
import type { Location } from '../store/store.js';

interface Flags {
  readonly data: string;
  readonly databaseUrl?: string;
}

const folderOption = () => new Option('--data <folder>', 'the folder of the embedded database').default('.slackline');
const urlOption = () => new Option('--database-url <url>', 'a PostgreSQL database').env('DATABASE_URL');

export function addDataCommand(program: Command): void {
  const data = program.command('data').description('back up, restore or move the database');

  data
    .command('backup')
    .description('write the whole database to one new file; servers may keep running')
    .argument('<file>')
    .addOption(folderOption())
    .addOption(urlOption())
    .action(async (file: string, flags: Flags) => {
      const { backUp } = await import('../store/backup.js');
      const location = locationOf(flags);
      console.log(`Backed up ${summary(await backUp(location, file))} from ${locationLabel(location)} to ${file}.`);
    });

  data
    .command('restore')
    .description('fill an empty database, embedded or PostgreSQL, from a backup')
    .argument('<file>')
    .addOption(folderOption())
    .addOption(urlOption())
    .action(async (file: string, flags: Flags) => {
      const { restore } = await import('../store/backup.js');
      const location = locationOf(flags);
      console.log(`Restored ${summary(await restore(file, location))} to ${locationLabel(location)}.`);
    });

  data
    .command('move')
    .description('copy the embedded database into an empty PostgreSQL one; stop its server first')
    .addOption(folderOption())
    .addOption(urlOption().makeOptionMandatory())
    .action(async ({ data: folder, databaseUrl }: Required<Flags>) => {
      const { moveToPostgres } = await import('../store/backup.js');
      console.log(`Copied ${summary(await moveToPostgres(folder, databaseUrl))} to PostgreSQL.`);
      console.log(`Serve with --database-url from now on. The database in ${folder} is no longer needed.`);
    });
}

function locationOf({ data, databaseUrl }: Flags): Location {
  return databaseUrl ? { url: databaseUrl } : { folder: data };
}

function summary({ projects, revisions, users }: Copied): string {
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  return `${count(projects, 'project')}, ${count(revisions, 'revision')} and ${count(users, 'user')}`;
}
