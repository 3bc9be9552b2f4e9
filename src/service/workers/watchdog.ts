import { CELL } from './protocol.js';

const SAMPLE_MS = 50;

/** How many times longer than a plugin the solver's own code may go unheard: setting up a large plan takes a while. */
const SOLVER_PATIENCE = 12;

export interface WatchdogLimits {
  readonly pluginTimeoutMs: number;
  readonly workerMemoryMb: number;
}

/**
 * Watches one turn from outside the worker, and calls `alarm` if its heartbeat stops for too long. Time is counted in
 * samples, so that a machine that was suspended or overloaded does not blame a plugin for it.
 *
 * The worker's own limit covers only its heap. Buffers are caught here, by the growth of the process while one plugin
 * holds on to the thread.
 *
 * @returns a function that ends the watch.
 */
export function watchTurn(
  cells: Int32Array,
  limits: WatchdogLimits,
  alarm: (fault: 'time' | 'memory', pluginNumber: number) => void,
): () => void {
  let heartbeat = Atomics.load(cells, CELL.heartbeat);
  /** Since the last heartbeat, the time seen in each plugin, and under 0 in the solver. */
  const silentMs = new Map<number, number>();
  let bytesAtFirstSilence: number | undefined;

  const timer = setInterval(() => {
    const now = Atomics.load(cells, CELL.heartbeat);
    if (now !== heartbeat) {
      heartbeat = now;
      silentMs.clear();
      bytesAtFirstSilence = undefined;
      return;
    }
    const plugin = Atomics.load(cells, CELL.plugin);
    const spent = (silentMs.get(plugin) ?? 0) + SAMPLE_MS;
    silentMs.set(plugin, spent);
    if (spent >= limits.pluginTimeoutMs * (plugin ? 1 : SOLVER_PATIENCE)) return alarm('time', plugin);
    if (!plugin) return;
    const bytes = process.memoryUsage.rss();
    bytesAtFirstSilence ??= bytes;
    if (bytes - bytesAtFirstSilence > limits.workerMemoryMb * 2 ** 20) alarm('memory', plugin);
  }, SAMPLE_MS);
  return () => clearInterval(timer);
}
