/** The one place where access is checked. No resolver checks any, and none is reached without passing here. */
import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
} from 'graphql';
import { InputError, PlacedError } from '../model/errors.js';
import { type Actor, type Feed, type Requirement, ServiceError } from '../service/index.js';
import type { Context } from './context.js';
import { refusal } from './errors.js';
import type { Audience, Marks } from './fields.js';

interface Args {
  readonly id?: string;
  readonly projectId?: string;
  readonly input?: { readonly projectId?: string };
}

type Field = GraphQLField<unknown, Context, Args>;

/** Wraps the schema's resolvers in place. Throws if a root field does not say whom it allows. */
export function guard(schema: GraphQLSchema): void {
  const subscription = schema.getSubscriptionType();
  const roots = [schema.getQueryType(), schema.getMutationType(), subscription];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields()) as Field[]) {
      const { audience, waits } = field.extensions as Marks;
      if (waits) guardWait(field);
      if (!roots.includes(type)) continue;
      if (!audience) throw new Error(`${type.name}.${field.name} does not say whom it allows`);
      if (type === subscription) guardSubscription(field, audience);
      else guardField(field, audience);
    }
  }
}

export function noToken(): ServiceError {
  const message =
    'This needs a token, in the header "Authorization: Bearer …" or the connection parameter "authorization".';
  return new ServiceError('UNAUTHENTICATED', message);
}

function claimOf(audience: Audience, args: Args, { actor }: Context): [Actor, Requirement] {
  if (!actor) throw noToken();
  if (audience === 'ANYONE') return [actor, 'USER'];
  if (audience === 'USER' || audience === 'ADMINISTRATOR') return [actor, audience];
  const projectId = args.input ? args.input.projectId : (args.projectId ?? args.id);
  if (projectId === undefined) throw new Error('A field that needs a role names no project');
  return [actor, { projectId, role: audience }];
}

function guardField(field: Field, audience: Audience): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = async (source, args, context, info) => {
    if (context.actor || audience !== 'ANYONE')
      await context.service.access.require(...claimOf(audience, args, context));
    try {
      return await resolve(source, args, context, info);
    } catch (error) {
      // graphql-js takes any error with a `path` for one of its own, and would not say which field it came from.
      throw error instanceof PlacedError ? new InputError(error.code, error.message) : error;
    }
  };
}

function guardWait(field: Field): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = async (source, args, context, info) => {
    const { access } = context.service;
    const claim = claimOf('VIEWER', source as Args, context);
    let stopWatching = () => {};
    const lost = new Promise((_, reject) => (stopWatching = access.watch(...claim, reject)));
    try {
      const answer = await Promise.race([lost, resolve(source, args, context, info)]);
      // The watch may not yet have heard of a revocation on another server.
      await access.require(...claim);
      return answer;
    } finally {
      stopWatching();
    }
  };
}

function guardSubscription(field: Field, audience: Audience): void {
  const { subscribe = defaultFieldResolver, resolve = defaultFieldResolver } = field;
  field.subscribe = async (source, args, context, info) => {
    const { access } = context.service;
    const [actor, requirement] = claimOf(audience, args, context);
    const release = context.quotas.openSubscription(actor);
    const feed = new RevocableFeed();
    // Watching comes first, so that a revocation cannot fall between the check and the watch.
    const stopWatching = access.watch(actor, requirement, (error) => feed.revoke(error));
    feed.onEnd = () => {
      stopWatching();
      release();
    };
    try {
      await access.require(actor, requirement);
      feed.source = (await subscribe(source, args, context, info)) as Feed<unknown>;
      return feed;
    } catch (error) {
      await feed.return();
      throw error;
    }
  };
  field.resolve = (source, args, context, info) => {
    if (source !== undefined) return resolve(source, args, context, info);
    // Over HTTP, a subscription is executed with no update to resolve.
    if (!context.actor) throw noToken();
    throw refusal('BAD_REQUEST', 'A subscription needs a WebSocket that speaks graphql-transport-ws.');
  };
}

/** A feed that ends with an error as soon as it is revoked, even while its reader waits. */
class RevocableFeed implements Feed<unknown> {
  source?: Feed<unknown>;
  onEnd?: () => void;
  private revoked?: Error;

  revoke(error: Error): void {
    this.revoked = error;
    void this.return();
  }

  async next(): Promise<IteratorResult<unknown>> {
    try {
      const step = this.revoked ? undefined : await this.source?.next();
      if (this.revoked) throw this.revoked;
      return step && !step.done ? step : await this.return();
    } catch (error) {
      await this.return();
      throw error;
    }
  }

  async return(): Promise<IteratorResult<unknown>> {
    this.onEnd?.();
    this.onEnd = undefined;
    await this.source?.return();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
