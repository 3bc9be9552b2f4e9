import { Worker } from 'node:worker_threads';
import { InputError } from '../model/errors.js';
import { builtUrl } from '../plugin/built.js';
import { messageOf } from '../plugin/errors.js';
import type { CheckMessage, CheckOutcome, CheckRequest } from './plugin-check-worker.js';

const MEMORY_MB = 512;

/**
 * The kit stops a case that loops. The thread is for the rest: a module that never finishes loading, eats the memory,
 * exits, or leaves a timer running.
 */
export async function checkInWorker(request: CheckRequest): Promise<CheckOutcome> {
  const worker = new Worker(builtUrl('src/cli/plugin-check-worker.js'), {
    workerData: request,
    resourceLimits: { maxOldGenerationSizeMb: MEMORY_MB },
  });
  let loading: NodeJS.Timeout | undefined;
  try {
    return await new Promise<CheckOutcome>((resolve, reject) => {
      const fail = (cause: string): void => resolve({ passed: false, text: `Plugin "${request.specifier}" ${cause}` });
      worker.on('message', (message: CheckMessage) => {
        clearTimeout(loading);
        if (message.stage === 'loading') {
          const late = `took more than ${request.timeLimit} s to load. Does its module loop for ever?`;
          loading = setTimeout(fail, request.timeLimit * 1000, late);
        } else if (message.stage === 'refused') reject(new InputError('INVALID_INPUT', message.text));
        else if (message.stage === 'done') resolve(message);
      });
      worker.on('error', (error?: NodeJS.ErrnoException) => {
        const isMemory = error?.code === 'ERR_WORKER_OUT_OF_MEMORY';
        fail(isMemory ? `used more than ${MEMORY_MB} MB of memory on small cases.` : `threw: ${messageOf(error)}`);
      });
      worker.on('exit', () => fail('ended its thread, or waits for something that never comes.'));
    });
  } finally {
    clearTimeout(loading);
    await worker.terminate();
  }
}
