import { ServiceError } from '../errors.js';
import type { EditUpdate, Feed } from '../interface/feeds.js';
import type { LiveProject } from '../live-project.js';
import { PullFeed } from './pull-feed.js';

/** Beyond this many revisions, a snapshot is the quicker way to catch up. */
const MAX_LAG = 1_000;
const RETRY_MS = 500;

/** A reader is only a number in the history, so it can neither miss a revision nor build up a backlog. */
export function editFeed(live: LiveProject, afterRevision?: number): Feed<EditUpdate> {
  // Revision 1 is a plan and no edit. A number from the future is judged now, before the project catches up with it.
  const resumable = afterRevision !== undefined && afterRevision >= 1 && afterRevision <= live.revision;
  let position = resumable ? afterRevision : undefined;
  const opening = live.revision;

  const read = async (): Promise<EditUpdate | undefined> => {
    if (position === live.revision) return undefined;
    if (position !== undefined && live.revision - position <= MAX_LAG) {
      return { kind: 'EDIT', revision: position + 1, edit: await live.revisionAt(position + 1) };
    }
    const revision = position === undefined ? opening : live.revision;
    const reload = position !== undefined || (afterRevision ?? 0) !== 0;
    return { kind: 'SNAPSHOT', revision, plan: await live.planAt(revision), reload };
  };
  const pull = async (): Promise<EditUpdate | undefined> => {
    try {
      const update = await read();
      position = update?.revision ?? position;
      return update;
    } catch (error) {
      if (!(error instanceof ServiceError && error.code === 'UNAVAILABLE')) throw error;
      setTimeout(() => feed.wake(), RETRY_MS).unref();
      return undefined;
    }
  };
  const stop = live.listen({ onRequest: () => feed.wake(), onEnd: (error) => feed.end(error) });
  const feed: PullFeed<EditUpdate> = new PullFeed(pull, stop);
  return feed;
}
