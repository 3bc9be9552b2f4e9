import { join } from 'node:path';
import Database from 'better-sqlite3';

/**
 * Keeps other servers out of a data folder until the returned function is called. The lock is an open transaction on an
 * empty SQLite file: the operating system holds it, so it ends with the process, however that dies.
 */
export function lockFolder(folder: string): () => void {
  // The short wait lets a server start while the one that it replaces is still exiting.
  const lock = new Database(join(folder, 'slackline.lock'), { timeout: 500 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if ((error as { code?: unknown }).code !== 'SQLITE_BUSY') throw error;
    throw new Error(
      'another Slackline server is using it; stop that one, choose another folder with --data, or share a PostgreSQL database with --database-url',
      { cause: error },
    );
  }
  return () => lock.close();
}
