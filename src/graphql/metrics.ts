import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

export interface Load {
  readonly sockets: number;
  readonly subscriptions: number;
  readonly busy: number;
  readonly waiting: number;
  readonly liveSolvers: number;
  readonly bytes: number;
}

const GAUGES: Record<keyof Load, [name: string, help: string]> = {
  sockets: ['slackline_sockets', 'Open WebSocket connections'],
  subscriptions: ['slackline_subscriptions', 'Open subscriptions'],
  busy: ['slackline_workers_busy', 'Workers that are solving or answering a question'],
  waiting: ['slackline_work_waiting', 'Solves and questions that wait for a worker'],
  liveSolvers: ['slackline_live_solvers', 'Solvers that workers keep in memory'],
  bytes: ['slackline_worker_memory_bytes', 'Memory that the workers last reported'],
};

const buckets = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 2.5, 10, 60];

/** The process has one set of these, however many servers it runs, and their observers cannot be stopped. */
let processMetrics: Registry | undefined;

/** No label takes a value that a client chose. */
export class Metrics {
  readonly contentType = Registry.PROMETHEUS_CONTENT_TYPE;
  private readonly registry = new Registry();
  private readonly registers = [this.registry];

  readonly operations = new Histogram({
    name: 'slackline_operation_seconds',
    help: 'Time to answer a query or a mutation',
    labelNames: ['transport'],
    buckets,
    registers: this.registers,
  });
  readonly errors = new Counter({
    name: 'slackline_errors_total',
    help: 'Errors sent to clients',
    labelNames: ['code'],
    registers: this.registers,
  });
  readonly revisions = new Counter({
    name: 'slackline_revisions_total',
    help: 'Revisions that this server stored',
    registers: this.registers,
  });
  readonly solves = new Histogram({
    name: 'slackline_solve_seconds',
    help: 'Time of each finished solve',
    labelNames: ['status'],
    buckets,
    registers: this.registers,
  });
  readonly replacedWorkers = new Counter({
    name: 'slackline_workers_replaced_total',
    help: 'Workers that died or hung',
    registers: this.registers,
  });
  private readonly gauges = Object.entries(GAUGES).map(
    ([key, [name, help]]) => [key as keyof Load, new Gauge({ name, help, registers: this.registers })] as const,
  );

  constructor() {
    if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
  }

  async text(load: Load): Promise<string> {
    for (const [key, gauge] of this.gauges) gauge.set(load[key]);
    return `${await this.registry.metrics()}\n${await processMetrics?.metrics()}`;
  }
}
