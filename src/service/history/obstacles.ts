import type { Change } from '../../store/plan-changes.js';
import type { RevisionRow } from '../../store/revisions.js';
import { ServiceError } from '../errors.js';

const VERBS = { ADDED: 'added', UPDATED: 'changed', MOVED: 'moved', REMOVED: 'removed' };

/** A refusal that says who did what, and when. `explain` gets a clause such as `editor changed activity "a" in revision 4`. */
export function obstructed(
  code: 'STALE_EDIT' | 'CANNOT_UNDO',
  { row, change }: { row: RevisionRow; change: Change },
  explain: (deed: string) => string,
): ServiceError {
  const thing =
    change.kind === 'PROPERTY' ? `the project's ${change.id}` : `${change.kind.toLowerCase()} "${change.id}"`;
  const deed = `${row.author.name} ${VERBS[change.action]} ${thing} in revision ${row.number}`;
  const obstacle = { revision: row.number, authorId: row.authorId, authorName: row.author.name };
  return new ServiceError(code, explain(deed), { obstacle });
}
