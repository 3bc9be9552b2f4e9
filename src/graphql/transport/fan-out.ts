import { createSourceEventStream, execute, type ExecutionArgs, type ExecutionResult } from 'graphql';
import type { Feed } from '../../service/index.js';
import type { Context } from '../context.js';
import { mapFeed, type Update } from '../updates.js';

/** A result, or undefined if it turned out to be personal. That is known only once it is complete. */
type Results = Map<string, Promise<ExecutionResult | undefined>>;

/** By subject, then by document, then by operation name and variables. */
const shared = new WeakMap<object, WeakMap<object, Results>>();

/**
 * Like graphql-js's `subscribe`, except that readers who ask the same of the same update share one execution. That is
 * sound because no field below a subscription depends on who reads it, but for those that mark their update `personal`.
 */
export async function subscribeShared(args: ExecutionArgs): Promise<ExecutionResult | Feed<ExecutionResult>> {
  const stream = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in stream)) return stream;
  const request = JSON.stringify([args.operationName, args.variableValues]);

  return mapFeed(stream as Feed<Update>, (update) => {
    const run = () =>
      execute({ ...args, rootValue: update, contextValue: { ...(args.contextValue as Context), items: 0 } });
    if (!update.subject) return run();
    const byDocument = shared.get(update.subject) ?? new WeakMap<object, Results>();
    const results: Results = byDocument.get(args.document) ?? (new Map() as Results);
    const known = results.get(request);
    if (known) return known.then((result) => result ?? run());
    const result = Promise.resolve(run());
    const shareable = result.then(
      (complete) => (update.personal ? undefined : complete),
      () => undefined,
    );
    shared.set(update.subject, byDocument.set(args.document, results.set(request, shareable)));
    // Readers that keep up ask within the same moment. Keeping it longer would hold memory for as long as the subject.
    void shareable.then(() => setImmediate(() => results.delete(request)));
    return result;
  });
}
