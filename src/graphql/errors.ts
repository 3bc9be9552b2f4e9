/** The one way out for errors, on HTTP and WebSocket alike: a code, a message fit for users, and no stack trace. */
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { InputError } from '../model/errors.js';
import { PluginError } from '../plugin/errors.js';
import { ServiceError } from '../service/index.js';
import { SolverFailure } from '../service/workers/solvers.js';

const MAX_MESSAGE_LENGTH = 2000;

export function refusal(code: string, message: string, details: object = {}): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...details } });
}

export function formatError(error: unknown, logger: Logger): GraphQLFormattedError {
  const { locations, path } = error instanceof GraphQLError ? error : ({} as Partial<GraphQLError>);
  const known = recognise(error);
  if (!known) logger.error({ err: causeOf(error), path }, 'An operation failed');
  const { message, ...extensions } = known ?? {
    code: 'INTERNAL_SERVER_ERROR',
    message: 'The server failed. Its log has the cause.',
  };
  return { message: shorten(message), ...(locations && { locations }), ...(path && { path }), extensions };
}

function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

function recognise(error: unknown): { code: string; message: string; [detail: string]: unknown } | undefined {
  const cause = causeOf(error);
  if (!(cause instanceof Error)) return undefined;
  const { message } = cause;
  if (cause instanceof InputError) return { code: cause.code, message };
  if (cause instanceof ServiceError) return { code: cause.code, message, ...cause.obstacle };
  if (cause instanceof PluginError) return { code: 'PLUGIN_FAILED', message, plugin: cause.plugin };
  if (cause instanceof SolverFailure) {
    const code = cause.code === 'BUSY' || cause.code === 'CLOSED' ? 'UNAVAILABLE' : cause.code;
    return { code, message, ...(cause.plugin !== undefined && { plugin: cause.plugin }) };
  }
  if (!(error instanceof GraphQLError)) return undefined;
  const { code, http, stacktrace, ...details } = error.extensions;
  if (typeof code === 'string' && code !== 'INTERNAL_SERVER_ERROR') {
    return { ...details, code, message: error.locations ? error.message : message };
  }
  // A place in the text and none in the answer: graphql-js refused a variable before it executed anything.
  return error.locations && !error.path ? { code: 'BAD_USER_INPUT', message: error.message } : undefined;
}

/** graphql-js quotes a bad variable whole, and puts what is wrong with it last. */
function shorten(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length <= MAX_MESSAGE_LENGTH ? message : `${message.slice(0, half)} … ${message.slice(-half)}`;
}
