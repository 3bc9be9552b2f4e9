/** The table of tasks. */
import { InputError, quote } from '../../model/errors.js';
import { MAX_ACTIVITIES, MAX_CONSTRAINTS } from '../../model/limits.js';
import { WINDOW_BOUNDS, type WindowBound } from '../../model/plan.js';
import { at, type Reading, unreadable } from '../reading.js';
import { lengthIn, parentsFromLevels, type Source, type SourceTask, taskLabel, type When } from '../source.js';
import type { Cells } from './cells.js';
import { cleaned, isBlank, keyOf, type Row, type Table } from './layout.js';
import { parseNumber } from './lengths.js';
import { parseAssignments, parseLinks } from './lists.js';
import type { ResourceList } from './resources.js';

type TaskRow = Row<'tasks'>;

const CONSTRAINT_TYPES = new Map<string, WindowBound[]>([
  ['assoonaspossible', []],
  ['aslateaspossible', []],
  ['muststarton', ['earliestStart', 'latestStart']],
  ['mustfinishon', ['earliestFinish', 'latestFinish']],
  ['startnoearlierthan', ['earliestStart']],
  ['startnolaterthan', ['latestStart']],
  ['finishnoearlierthan', ['earliestFinish']],
  ['finishnolaterthan', ['latestFinish']],
]);

/** A spreadsheet may have turned the id 3 into 3.0 or 003. */
const loose = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^#?0*(\d+)(\.0+)?$/, '$1');

export class TaskList {
  private readonly rows: TaskRow[];
  /** In the plan that the file updates. */
  private readonly parents: ReadonlyMap<string, string | undefined>;
  private readonly ids = new Map<string, TaskRow>();
  /** Other ways to name a task, the likelier first. null stands for several tasks. */
  private readonly aliases: Map<string, string | null>[];

  constructor(
    private readonly table: Table<'tasks'>,
    private readonly cells: Cells,
    private readonly source: Source,
    private readonly reading: Reading,
  ) {
    this.parents = new Map(reading.options.into?.activities.map(({ id, parent }) => [id, parent]));
    this.rows = table.rows.filter((row, index) => this.isTask(row, table.rows.at(index + 1)));
    if (this.rows.length > MAX_ACTIVITIES) {
      throw new InputError(
        'LIMIT_EXCEEDED',
        `it lists ${this.rows.length} tasks, and a plan holds at most ${MAX_ACTIVITIES}`,
      );
    }
    if (this.rows.length === 0 && this.parents.size > 0)
      throw unreadable('it has a header and no tasks, and would empty the project');
    const names = new Set(this.rows.map((row) => row.text('name')).filter((name) => name !== '' && name.length <= 100));
    // A name survives the insertion of a row above it, which a position does not.
    const key = table.has('id')
      ? 'id'
      : table.has('wbs')
        ? 'wbs'
        : names.size === this.rows.length
          ? 'name'
          : undefined;
    const asDecimals = key && this.rows.every((row) => /^\d+[.,]0+$/.test(row.text(key)));
    this.rows.forEach((row, index) => {
      const id = key ? row.text(key).replace(/[.,]0+$/, (zeros) => (asDecimals ? '' : zeros)) : String(index + 1);
      if (id === '') throw unreadable(`${row.placeOf(key ?? 'id')}: the task has no id`);
      if (this.ids.has(id))
        throw new InputError(
          'DUPLICATE_ID',
          `${row.placeOf(key ?? 'id')}: ${quote(id)} is also the id in ${this.ids.get(id)!.place}`,
        );
      this.ids.set(id, row);
    });
    const alias = (text: (id: string, row: TaskRow, index: number) => string) => {
      const found = new Map<string, string | null>();
      [...this.ids].forEach(([id, row], index) => {
        const name = loose(text(id, row, index));
        if (name) found.set(name, found.has(name) ? null : id);
      });
      return found;
    };
    this.aliases = [alias((id) => id), alias((_, row) => row.text('name')), alias((_, row) => row.text('wbs'))];
    if (key === 'name') this.aliases.push(alias((_id, _row, index) => String(index + 1)));
  }

  find(text: string): string | undefined {
    if (this.ids.has(text)) return text;
    const name = loose(text);
    const id = this.aliases.find((each) => each.has(name))?.get(name);
    if (id === null) throw unreadable(`several tasks are called ${quote(text)}: give the id instead`);
    return id;
  }

  missing(text: string): InputError {
    const ids = [...this.ids.keys()];
    const range =
      ids.length > 0 && ids.every((id) => /^\d+$/.test(id))
        ? ` (ids run from ${ids[0]} to ${ids[ids.length - 1]})`
        : '';
    return new InputError('UNKNOWN_ID', `no task ${quote(text)}${range}`);
  }

  readonly get = (text: string): string => {
    const id = this.find(text);
    if (id === undefined) throw this.missing(text);
    return id;
  };

  read(resources: ResourceList): void {
    const { table, source } = this;
    const fractions =
      table.sheet.name !== undefined || this.rows.some((row) => /^0?[.,]\d+$/.test(row.text('complete')));
    const scale = fractions && this.rows.every((row) => !(parseFloat(row.text('complete')) > 1)) ? 100 : 1;
    for (const [id, row] of this.ids) {
      const task = this.task(id, row, scale);
      for (const assignment of row.read('resources', (text) => parseAssignments(text, this.cells.measures)) ?? []) {
        const resource = at(row.placeOf('resources'), () => resources.assign(assignment, row.place));
        task.units.set(resource, (task.units.get(resource) ?? 0) + assignment.units);
      }
      source.tasks.push(task);
      this.readWindow(task, row);
    }
    this.readLinks();
    this.readOutline();
    if (table.has('name')) source.covers.add('names');
    if (table.has('resources')) source.covers.add('assignments');
    if (table.has('predecessors', 'successors')) source.covers.add('PRECEDENCE');
    if (table.has(...WINDOW_BOUNDS, 'constraintType')) source.covers.add('WINDOW');
    if (table.has('actualStart', 'complete')) source.covers.add('progress');
  }

  /** Headings, remarks and totals stand among the tasks of many sheets. */
  private isTask(row: TaskRow, next: TaskRow | undefined): boolean {
    const content = row.cells.map(cleaned).filter(Boolean);
    const unlinked = !row.text('predecessors') && !row.text('resources');
    const total =
      (unlinked || this.table.has('id')) &&
      /^((grand |sub-?)?totals?|sum|summe):?$/i.test(content[0]) &&
      (!row.text('id') || !row.text('name'));
    // A summary may have nothing but a name, or an id.
    const heading = this.table.has('id', 'wbs')
      ? this.parents.has(row.text('id'))
      : this.table.has('parent') || (next !== undefined && indentOf(next) > indentOf(row));
    const remark = content.length === 1 && unlinked && !row.text('duration') && !heading;
    if (total || remark)
      this.reading.note('LEFT_OUT', `The text in ${row.place}, ${quote(content.join(' '))}, is not a task.`);
    return !total && !remark;
  }

  private task(id: string, row: TaskRow, percentScale: number): SourceTask {
    const { when, length, measures } = this.cells;
    // Spreadsheets make all rows equally long, so a longer one was typed, and its cells are out of step.
    if (row.cells.slice(this.table.header.length).some(cleaned)) {
      throw unreadable(
        `${row.place}: it has more cells than the header: put quotation marks round a cell that holds the separator`,
      );
    }
    const name = row.text('name');
    const task: SourceTask = {
      place: row.place,
      id,
      name: name === '' ? undefined : name,
      duration: row.read('duration', (text, period) =>
        /^milestone$/i.test(text) ? lengthIn('DAY', 0) : length(text, period),
      ),
      start: row.read('start', when),
      finish: row.read('finish', when),
      actualStart: row.read('actualStart', when),
      actualFinish: row.read('actualFinish', when),
      remaining: row.read('remaining', length),
      units: new Map(),
    };
    if (/^(y|yes|true|1|x|ja|oui)$/i.test(row.text('milestone'))) task.duration ??= lengthIn('DAY', 0);
    const percent = row.read('complete', (text) => {
      const value =
        parseNumber(text.replace(/\s*%$/, ''), measures.decimalMark) * (text.endsWith('%') ? 1 : percentScale);
      if (value < 0 || value > 100) throw unreadable(`${quote(text)} is not a percentage from 0 to 100`);
      return value;
    });
    task.done = percent === 100;
    if (task.actualStart === undefined && (percent || task.actualFinish !== undefined)) {
      task.actualStart = task.start;
      const known = task.start !== undefined;
      const message = known
        ? `The actual start of ${taskLabel(task)} is its start, since it has progress.`
        : `The progress of ${taskLabel(task)} needs a start or an actual start.`;
      this.reading.note(known ? 'ASSUMED' : 'LEFT_OUT', message, id);
    }
    if (task.done && task.actualStart === task.start) task.actualFinish ??= task.finish;
    if (percent && !task.done && task.actualStart !== undefined && task.remaining === undefined) {
      if (this.source.statusDate !== undefined && task.duration?.kind === 'working') {
        const step = task.duration.written === 'DAY' ? measures.dayMinutes : task.duration.written === 'HOUR' ? 60 : 1;
        task.remaining = {
          ...task.duration,
          minutes: Math.ceil((task.duration.minutes * (100 - percent)) / 100 / step) * step,
        };
      }
      const effect = task.remaining
        ? 'the rest, rounded up, remains at the status date'
        : 'with no status date, it takes its whole duration from its start';
      this.reading.note('APPROXIMATED', `${percent}% of ${taskLabel(task)} is complete: ${effect}.`, id);
    }
    return task;
  }

  private readWindow(task: SourceTask, row: TaskRow): void {
    const add = (entries: (readonly [WindowBound, When | undefined])[]) => {
      const given = entries.filter(([, when]) => when !== undefined);
      if (given.length > 0)
        this.source.constraints.push({
          place: row.place,
          kind: 'WINDOW',
          activity: task.id,
          times: Object.fromEntries(given),
        });
    };
    add(WINDOW_BOUNDS.map((bound) => [bound, row.read(bound, this.cells.when)]));
    row.read('constraintType', (text) => {
      const bounds = CONSTRAINT_TYPES.get(keyOf(text));
      if (!bounds) throw unreadable(`${quote(text)} is not a constraint type: write one such as Start No Earlier Than`);
      if (keyOf(text) === 'aslateaspossible')
        this.reading.note('APPROXIMATED', `"As late as possible" is dropped from ${taskLabel(task)}.`, task.id);
      if (bounds.length > 0 && isBlank(row.text('constraintDate')))
        throw unreadable(`${quote(text)} needs a Constraint Date`);
    });
    add(
      (CONSTRAINT_TYPES.get(keyOf(row.text('constraintType'))) ?? []).map((bound) => [
        bound,
        row.read('constraintDate', this.cells.when),
      ]),
    );
  }

  private readLinks(): void {
    const fromPredecessors = new Set<string>();
    for (const field of ['predecessors', 'successors'] as const) {
      for (const [id, row] of this.ids) {
        // A task may be called "none" or "-", and 0 stands for no task only if none has that id.
        const text = row.text(field);
        if (text === '' || ((isBlank(text) || text === '0') && !this.ids.has(text))) continue;
        const place = row.placeOf(field);
        for (const other of at(place, () =>
          parseLinks(text, this, this.cells.measures, this.table.columns.get('duration')?.period),
        )) {
          const [from, to] = field === 'predecessors' ? [other.id, id] : [id, other.id];
          const pair = JSON.stringify([from, to]);
          if (field === 'predecessors' && this.table.has('successors')) fromPredecessors.add(pair);
          else if (fromPredecessors.has(pair)) continue;
          const count = this.source.constraints.push({
            place,
            kind: 'PRECEDENCE',
            from,
            to,
            link: other.link,
            minLag: other.lag,
          });
          if (count > MAX_CONSTRAINTS)
            throw new InputError('LIMIT_EXCEEDED', `${place}: a plan holds at most ${MAX_CONSTRAINTS} constraints`);
        }
      }
    }
  }

  private readOutline(): void {
    const { table, rows, source } = this;
    const { tasks } = source;
    if (table.has('parent')) {
      rows.forEach(
        (row, index) =>
          (tasks[index].parent = row.text('parent') === '0' ? this.find('0') : row.read('parent', this.get)),
      );
    } else if (table.has('level')) {
      parentsFromLevels(
        tasks,
        rows.map((row) => row.read('level', (text) => parseNumber(text)) ?? 1),
      );
    } else {
      const codes = rows.map((row, index) =>
        (table.has('wbs') ? row.text('wbs') : tasks[index].id).replace(/\.0?$/, ''),
      );
      const byCode = new Map(codes.map((code, index) => [code, tasks[index].id]));
      codes.forEach(
        (code, index) => code.includes('.') && (tasks[index].parent = byCode.get(code.slice(0, code.lastIndexOf('.')))),
      );
      const numbered = tasks.some(({ parent }) => parent !== undefined);
      // One stray space is no indent.
      if (!numbered) parentsFromLevels(tasks, rows.map(indentOf));
      if (!tasks.some(({ parent }) => parent !== undefined)) {
        for (const task of table.has('wbs') ? [] : tasks)
          task.parent = this.ids.has(this.parents.get(task.id) ?? '') ? this.parents.get(task.id) : undefined;
      } else if (!numbered || !table.has('wbs'))
        this.reading.note(
          'ASSUMED',
          `The outline follows the ${numbered ? 'dots in the ids' : 'indents of the names'}.`,
        );
    }
  }
}

const indentOf = (row: TaskRow) => Math.floor(/^[ \u00a0]*/.exec(row.raw('name'))![0].length / 2);
