import { readPlan } from '../../formats/read.js';
import { diffPlans } from '../../model/diff.js';
import { InputError } from '../../model/errors.js';
import type { Starts } from '../../model/plan.js';
import { hashOf } from '../access/secrets.js';
import type { Context } from '../context.js';
import type { Committer, Edit } from '../history/committer.js';
import { movesSince } from '../history/history.js';
import type { User } from '../interface/access.js';
import type { EditOptions } from '../interface/history.js';
import type { CreateOptions, Exported, ExportFormat, Files, Imported, Upload } from '../interface/projects.js';
import type { Schedules } from '../interface/schedules.js';
import type { LiveProjects } from '../live-projects.js';
import type { ProjectService } from '../projects.js';
import { validEdit, validPlan } from '../validation.js';

export class FileService implements Files {
  constructor(
    private readonly context: Context,
    private readonly live: LiveProjects,
    private readonly projects: ProjectService,
    private readonly committer: Committer,
    private readonly schedules: Schedules,
  ) {}

  async import(owner: User, upload: Upload, options: CreateOptions & { name?: string } = {}): Promise<Imported> {
    const { registry } = this.context;
    const { name } = options;
    const file = await readPlan(upload.fileName, upload.bytes, upload.options);
    const events = name === undefined ? file.events : [...file.events, { type: 'rename', name }];
    const { plan } = validEdit(registry, validPlan(registry, file.plan), events);
    const { report, starts } = file;
    const project = await this.projects.begin(
      owner,
      { kind: 'IMPORT', request: [requestOf(upload), name], plan, starts },
      options,
    );
    const revision = await (await this.live.openAt(project.id, 1)).revisionAt(1);
    return { project, revision, report, movedFromFile: () => this.#moved(project.id, 1, starts) };
  }

  async importInto(author: User, projectId: string, upload: Upload, options?: EditOptions): Promise<Imported> {
    const live = await this.live.open(projectId);
    const { calendar } = await live.planAt(live.revision);
    const file = await readPlan(upload.fileName, upload.bytes, { ...upload.options, calendar });
    const wanted = validEdit(this.context.registry, file.plan, file.events).plan;
    const { report, starts } = file;
    const edit: Edit = {
      kind: 'IMPORT',
      request: requestOf(upload),
      starts: upload.options?.keepDates ? starts : undefined,
      events: ({ plan }) =>
        diffPlans(plan, { ...wanted, name: plan.name, settings: { ...plan.settings, ...wanted.settings } }),
    };
    const revision = await this.committer.commit(author, projectId, edit, options);
    const project = await this.projects.get(projectId);
    return { project, revision, report, movedFromFile: () => this.#moved(projectId, revision.number, starts) };
  }

  export(_projectId: string, format: ExportFormat): Promise<Exported> {
    return Promise.reject(new InputError('INVALID_INPUT', `there is no writer for ${format}`));
  }

  async #moved(
    projectId: string,
    revision: number,
    fileStarts: Starts | undefined,
  ): ReturnType<Imported['movedFromFile']> {
    if (!fileStarts) return [];
    const state = await this.schedules.waitFor(projectId, revision);
    if (!state?.valid || state.outdated) return undefined;
    const moves = movesSince(fileStarts, state.valid);
    return moves.length === 0 ? [] : this.schedules.ask(state, { kind: 'whyMoved', moves });
  }
}

function requestOf({ fileName, bytes, options }: Upload): unknown {
  return [fileName, hashOf(bytes), options];
}
