import { InputError } from '../../model/errors.js';
import { findChange } from '../../store/revisions.js';
import { readSchedule } from '../../store/schedules.js';
import type { Context } from '../context.js';
import { ServiceError } from '../errors.js';
import type { User } from '../interface/access.js';
import type { EditOptions, Edits, Revision } from '../interface/history.js';
import type { LiveProjects } from '../live-projects.js';
import { rehearseEdit } from '../validation.js';
import type { Committer, Edit, Head } from './committer.js';
import { obstructed } from './obstacles.js';
import { undoEvents } from './undo.js';

export class EditService implements Edits {
  constructor(
    private readonly context: Context,
    private readonly projects: LiveProjects,
    private readonly committer: Committer,
  ) {}

  async commit(author: User, projectId: string, events: readonly unknown[], options?: EditOptions): Promise<Revision> {
    if (events.length === 0) throw new InputError('INVALID_INPUT', 'events is empty; an edit needs at least one');
    const latest = async () => {
      const live = await this.projects.open(projectId);
      return live.planAt(live.revision);
    };
    const prepare = () => rehearseEdit(this.context, latest, events);
    const edit: Edit = { kind: 'EDIT', request: events, prepare, events: () => events };
    return this.committer.commit(author, projectId, edit, options);
  }

  undo(author: User, projectId: string, revision: number, options?: EditOptions): Promise<Revision> {
    const events = (head: Head) => undoEvents(this.context.registry, head, revision);
    return this.committer.commit(
      author,
      projectId,
      { kind: 'UNDO', request: revision, undoes: revision, events },
      options,
    );
  }

  applyRepair(
    author: User,
    projectId: string,
    { revision, index }: { revision: number; index: number },
    options?: EditOptions,
  ): Promise<Revision> {
    const events = async ({ tables }: Head) => {
      const record = await readSchedule(tables, projectId, { revision });
      const repairs = record?.revision === revision ? record.details.repairs : [];
      if (!Object.hasOwn(repairs, index)) {
        const range = repairs.length > 0 ? `its repairs run from 0 to ${repairs.length - 1}` : 'it has none';
        throw new ServiceError('NOT_FOUND', `revision ${revision} has no repair ${index} (${range})`);
      }
      // A repair was checked against the whole plan, so any change at all may have spoilt it.
      const found = await findChange(tables, projectId, revision, () => true);
      if (found)
        throw obstructed('STALE_EDIT', found, (deed) => `${deed}, after this repair was found; choose from the latest`);
      return repairs[index].events;
    };
    return this.committer.commit(author, projectId, { kind: 'REPAIR', request: [revision, index], events }, options);
  }
}
