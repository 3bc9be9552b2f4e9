/** A solve is synchronous, so it runs in a thread, and leaves this one free to hear Ctrl-C and to draw progress. */
import { Worker } from 'node:worker_threads';
import type { SolveOptions } from './solve-options.js';

interface Request {
  readonly command: 'solve' | 'replay';
  readonly files: readonly string[];
  readonly options: SolveOptions;
}

export interface Setup extends Request {
  /** Becomes 1 when the user asks to stop. */
  readonly stop: Int32Array;
  readonly showsProgress: boolean;
  readonly columns: number;
}

export type Message =
  | { readonly kind: 'output' | 'remark' | 'progress'; readonly text: string }
  | { readonly kind: 'failure'; readonly text: string; readonly status: number }
  | { readonly kind: 'done' };

const INTERRUPTED = 130;
const REDRAW_MS = 200;

export function runInThread(request: Request): Promise<void> {
  const { stdout, stderr } = process;
  const setup: Setup = {
    ...request,
    stop: new Int32Array(new SharedArrayBuffer(4)),
    showsProgress: stderr.isTTY && !request.options.json,
    columns: stdout.columns || 100,
  };
  // What a plugin prints must not get among the results.
  const worker = new Worker(new URL('./solve-worker.js', import.meta.url), { workerData: setup, stdout: true });
  worker.stdout.pipe(stderr);

  let progress: { text: string; since: number } | undefined;
  const erase = () => progress && stderr.write('\r\x1b[K');
  const draw = () =>
    progress &&
    stderr.write(
      `\r\x1b[K${`${((Date.now() - progress.since) / 1000).toFixed(1)} s  ${progress.text}`.slice(0, (stderr.columns || 80) - 1)}`,
    );
  const redraw = setInterval(draw, REDRAW_MS).unref();

  function interrupt(): void {
    // A second Ctrl-C does not wait for a plugin that never returns.
    if (Atomics.exchange(setup.stop, 0, 1) === 1) process.exit(INTERRUPTED);
    process.exitCode ??= INTERRUPTED;
  }
  process.on('SIGINT', interrupt);

  worker.on('message', (message: Message) => {
    if (message.kind === 'progress') {
      progress = { text: message.text, since: progress?.since ?? Date.now() };
      return;
    }
    erase();
    progress = undefined;
    if (message.kind === 'done') void worker.terminate();
    else if (message.kind === 'output') stdout.write(`${message.text}\n`);
    else stderr.write(`slackline: ${message.text}\n`);
    if (message.kind === 'failure') process.exitCode = message.status;
  });
  return new Promise<void>((resolve, reject) => worker.on('exit', () => resolve()).on('error', reject)).finally(() => {
    erase();
    clearInterval(redraw);
    process.off('SIGINT', interrupt);
  });
}
