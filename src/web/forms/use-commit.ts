import { useState } from 'react';
import { Refusal } from '../api/connection';
import type { EventInput } from '../api/graphql';
import { useWorkspace } from '../workspace/context';

/**
 * Sends a form's events against the revision at which the form was opened, so that what someone else has changed
 * meanwhile is never overwritten unseen.
 */
export function useCommit(): (...events: EventInput[]) => Promise<unknown> {
  const { plan, outbox } = useWorkspace();
  const [baseRevision, setBaseRevision] = useState(plan.revision);
  return (...events) =>
    outbox.send({ events, baseRevision }).catch((error: unknown) => {
      if (!(error instanceof Refusal) || error.obstacle === undefined) throw error;
      setBaseRevision(error.obstacle);
      throw new Error(`${error.message.replace(/\.?$/, '.')} To put yours in its place, save again.`, { cause: error });
    });
}
