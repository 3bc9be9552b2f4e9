export { checkPlugin, type CheckOptions, type CheckReport } from './check-plugin.js';
export { ConformanceError, type ConformanceRule } from './faults.js';
export type { Sampler } from './sample-params.js';
