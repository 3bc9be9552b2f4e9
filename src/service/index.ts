export { ServiceError } from './errors.js';
export * from './interface/access.js';
export type * from './interface/feeds.js';
export * from './interface/history.js';
export type * from './interface/paging.js';
export type * from './interface/projects.js';
export type * from './interface/schedules.js';
export type * from './interface/service.js';
