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
 * The worker's own limit covers only its heap. Buffers are caught here: by what the worker reports of them or, while a
 * plugin keeps it from reporting, by the growth of the process.
 *
 * @returns a function that ends the watch.
 */
export function watchTurn(
  cells: Int32Array,
  limits: WatchdogLimits,
  alarm: (fault: 'time' | 'memory', pluginNumber: number) => void,
): () => void {
  let heartbeat = Atomics.load(cells, CELL.heartbeat);
  let bytes = process.memoryUsage.rss();
  /** By plugin number, with 0 for the solver: the growth of the process during the turn. */
  const grown = new Map<number, number>();
  /** The same, and the time, since the last heartbeat. */
  const silentBytes = new Map<number, number>();
  const silentMs = new Map<number, number>();

  const timer = setInterval(() => {
    const plugin = Atomics.load(cells, CELL.plugin);
    const add = (sums: Map<number, number>, amount: number) => {
      const sum = (sums.get(plugin) ?? 0) + amount;
      sums.set(plugin, sum);
      return sum;
    };
    const growth = process.memoryUsage.rss() - bytes;
    bytes += growth;
    add(grown, growth);
    if (Atomics.load(cells, CELL.buffersMb) > limits.workerMemoryMb) {
      return alarm('memory', [...grown].reduce((most, next) => (next[1] > most[1] ? next : most))[0]);
    }
    const beats = Atomics.load(cells, CELL.heartbeat);
    if (beats !== heartbeat) {
      heartbeat = beats;
      silentBytes.clear();
      silentMs.clear();
    } else if (add(silentMs, SAMPLE_MS) >= limits.pluginTimeoutMs * (plugin ? 1 : SOLVER_PATIENCE)) {
      alarm('time', plugin);
    } else if (plugin && add(silentBytes, growth) > limits.workerMemoryMb * 2 ** 20) {
      alarm('memory', plugin);
    }
  }, SAMPLE_MS);
  return () => clearInterval(timer);
}
