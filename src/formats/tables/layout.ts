/** Finds the tables in a sheet of cells, and what their columns mean. */
import { at, unreadable } from '../reading.js';
import { type Period, periodOf } from './lengths.js';

export const MAX_ROWS = 250_000;
/** Of a cell, or of one item in a cell that is a list. */
export const MAX_ITEM_LENGTH = 2_000;
const MAX_LIST_LENGTH = 1_000_000;
const LONG_FIELDS = new Set(['predecessors', 'successors', 'resources', 'params']);

/** Cells as text. A row's number is its index plus one. */
export interface Sheet {
  readonly name?: string;
  readonly rows: readonly (readonly string[])[];
}

/** For each field its headings, the likeliest first, in lower case and with no spaces, marks or accents. */
const HEADINGS = {
  tasks: {
    id: 'id taskid activityid # no nr number taskno task# tasknumber activityno ref key uniqueid uid code activitycode row nummer',
    name: 'taskname name activityname task activity title tasktitle tasks activities item workitem description taskdescription activitydescription vorgangsname vorgang aufgabe nomdelatache nom tache nombredetarea nombre tarea',
    duration:
      'duration dur originalduration plannedduration taskduration estimatedduration days workdays workingdays length estimate hours weeks dauer duree duracion',
    predecessors:
      'predecessors predecessor pred preds predecessorids predecessorid dependson dependencies dependency depends after blockedby vorganger predecesseurs predecesoras',
    successors: 'successors successor succ nachfolger',
    resources:
      'resourcenames resources resource resourcename assignedto assignee assignees assigned assignments who owner responsible ressourcennamen ressourcen nomsressources ressources recursos',
    start:
      'start startdate plannedstart plannedstartdate scheduledstart begin begindate starts anfang beginn debut comienzo inicio',
    finish:
      'finish finishdate end enddate plannedfinish plannedend plannedenddate scheduledfinish ends duedate due ende fin',
    level: 'outlinelevel level indent indentlevel gliederungsebene',
    parent: 'parent parentid parenttask',
    wbs: 'wbs outlinenumber wbscode psp',
    milestone: 'milestone meilenstein',
    earliestStart: 'earlieststart startnoearlierthan notbefore',
    latestStart: 'lateststart startnolaterthan',
    earliestFinish: 'earliestfinish finishnoearlierthan',
    latestFinish: 'latestfinish finishnolaterthan deadline',
    constraintType: 'constrainttype',
    constraintDate: 'constraintdate',
    actualStart: 'actualstart actualstartdate',
    actualFinish: 'actualfinish actualfinishdate actualend actualenddate',
    remaining: 'remainingduration remaining',
    complete: '%complete percentcomplete complete% complete %done progress progress% %abgeschlossen',
    projectStart: 'projectstart',
    statusDate: 'statusdate',
  },
  resources: {
    id: 'id resourceid',
    name: 'resourcename name resource resources',
    capacity: 'capacity maxunits maximumunits units available availability quantity',
  },
  constraints: {
    id: 'id',
    kind: 'constraint kind',
    from: 'from',
    to: 'to',
    link: 'link',
    minLag: 'minlag',
    maxLag: 'maxlag',
    resource: 'resource',
    start: 'start',
    end: 'end',
    amount: 'amount',
    plugin: 'plugin',
    params: 'parameters',
  },
  settings: { setting: 'setting', value: 'value', until: 'until', shifts: 'shifts', name: 'name' },
} as const;

export type TableKind = keyof typeof HEADINGS;
export type Field<Kind extends TableKind> = keyof (typeof HEADINGS)[Kind] & string;

const MEANINGS = new Map(
  Object.entries(HEADINGS).map(([kind, fields]) => [
    kind,
    new Map(
      Object.entries<string>(fields).flatMap(([field, words]) =>
        words.split(' ').map((word, rank) => [word, { field, rank }]),
      ),
    ),
  ]),
);

export const keyOf = (heading: string) =>
  heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\d%#]/gu, '');

/** Text that looks the same is the same: accents are composed, and unusual spaces are plain. */
export const cleaned = (cell: string | undefined) =>
  !cell
    ? ''
    : /[^ -~]/.test(cell)
      ? cell
          .normalize()
          .replace(/[\u00a0\u202f]/g, ' ')
          .replaceAll('\u200b', '')
          .trim()
      : cell.trim();

interface Column {
  readonly index: number;
  readonly heading: string;
  /** What a bare number counts, as in `Duration (hours)`. */
  readonly period?: Period;
}

function columnsOf(kind: TableKind, cells: readonly string[]): Map<string, Column> {
  const best = new Map<string, Column & { rank: number }>();
  cells.forEach((cell, index) => {
    if (cell.length === 0 || cell.length > 60) return;
    const heading = cleaned(cell);
    const [, stem = heading, suffix = heading] =
      /^(.+?)\s*(?:[([]|[ _]in[ _]|[ _,-](?=[a-z]+$))\s*([^()[\]]*)[)\]]?$/i.exec(heading) ?? [];
    const period = periodOf(suffix)?.period;
    const meanings = MEANINGS.get(kind)!;
    const meaning =
      meanings.get(keyOf(heading)) ?? (period || /[([]/.test(heading) ? meanings.get(keyOf(stem)) : undefined);
    if (meaning && meaning.rank < (best.get(meaning.field)?.rank ?? Infinity))
      best.set(meaning.field, { index, heading, period, rank: meaning.rank });
  });
  return best;
}

function isHeader(kind: TableKind, columns: Map<string, Column>): boolean {
  const has = (...fields: string[]) => fields.some((field) => columns.has(field));
  if (kind === 'tasks') return has('id', 'name', 'wbs') && (has('duration') || (has('start') && has('finish')));
  if (kind === 'resources') return has('id', 'name') && has('capacity');
  return kind === 'constraints' ? has('kind') && has('from', 'end') : has('setting') && has('value');
}

export function headerKind(cells: readonly string[]): TableKind | undefined {
  const known = cells.filter((cell) => cell !== '');
  if (known.length < 2) return undefined;
  return (['constraints', 'tasks', 'resources', 'settings'] as const).find((kind) =>
    isHeader(kind, columnsOf(kind, known)),
  );
}

export class Row<Kind extends TableKind> {
  constructor(
    private readonly table: Table<Kind>,
    readonly cells: readonly string[],
    readonly place: string,
  ) {}

  raw(field: Field<Kind>): string {
    return this.cells[this.table.columns.get(field)?.index ?? -1] ?? '';
  }

  text(field: Field<Kind>): string {
    const text = cleaned(this.raw(field));
    const most = LONG_FIELDS.has(field) ? MAX_LIST_LENGTH : MAX_ITEM_LENGTH;
    if (text.length > most) throw unreadable(`${this.placeOf(field)}: the cell has more than ${most} characters`);
    return text;
  }

  placeOf(field: Field<Kind>): string {
    return `${this.place}, ${this.table.columns.get(field)?.heading ?? field}`;
  }

  /** The cell's value, or undefined if it is blank. A refusal names the row and the column. */
  read<T>(field: Field<Kind>, parse: (text: string, period: Period | undefined) => T): T | undefined {
    const text = this.text(field);
    if (isBlank(text)) return undefined;
    return at(this.placeOf(field), () => parse(text, this.table.columns.get(field)?.period));
  }
}

export const isBlank = (text: string) => /^(|[-–—]+|n\/?[av]|none|null)$/i.test(text);

export class Table<Kind extends TableKind> {
  readonly columns: Map<string, Column>;
  readonly rows: Row<Kind>[] = [];

  constructor(
    readonly kind: Kind,
    readonly header: readonly string[],
    readonly sheet: Sheet,
  ) {
    this.columns = columnsOf(kind, header);
  }

  has(...fields: Field<Kind>[]): boolean {
    return fields.some((field) => this.columns.has(field));
  }

  /** Takes in a row under the header that holds only units, such as `(hours)`. Says whether it is one. */
  takeUnits(cells: readonly string[]): boolean {
    const unitOf = (cell: string | undefined) =>
      periodOf(
        cleaned(cell)
          .slice(0, 40)
          .replace(/^[([]|[)\]]$/g, ''),
      )?.period;
    const isUnit = (cell: string) => /^(|[([][^\d]{0,30}[)\]]|[%-])$/.test(cleaned(cell)) || unitOf(cell) !== undefined;
    if (this.rows.length > 0 || !cells.every(isUnit)) return false;
    for (const [field, column] of this.columns)
      this.columns.set(field, { ...column, period: unitOf(cells[column.index]) ?? column.period });
    return true;
  }

  /** The headings of the columns that hold something and mean nothing here. */
  unread(): string[] {
    const used = new Set([...this.columns.values()].map(({ index }) => index));
    const filled = new Set<number>();
    for (const { cells } of this.rows)
      cells.forEach((cell, index) => !used.has(index) && cleaned(cell) && filled.add(index));
    return [...filled].sort((a, b) => a - b).map((index) => cleaned(this.header[index]) || `number ${index + 1}`);
  }
}

export const placeIn = (sheet: Sheet, index: number) =>
  `${sheet.name === undefined ? '' : `sheet "${sheet.name}", `}row ${index + 1}`;

/** A sheet's tables, each from a header row to the next, and the rows above the first. */
export function tablesOf(sheet: Sheet): { tables: Table<TableKind>[]; titles: { cells: string[]; place: string }[] } {
  const tables: Table<TableKind>[] = [];
  const titles: { cells: string[]; place: string }[] = [];
  const filled = (cells: readonly string[]) => cells.map(cleaned).filter(Boolean);
  let afterGap = true;
  sheet.rows.forEach((cells, index) => {
    const content = filled(cells);
    const table = tables.at(-1);
    // A long list repeats its header on each page.
    if (
      content.length === 0 ||
      (table && cells.every((cell, column) => cleaned(cell) === cleaned(table.header[column])) && content.length > 1)
    ) {
      afterGap = content.length === 0;
      return;
    }
    const kind = afterGap || !table ? headerKind(cells) : undefined;
    if (kind) tables.push(new Table(kind, cells, sheet));
    else if (!table) titles.push({ cells: content, place: placeIn(sheet, index) });
    else if (!table.takeUnits(cells)) table.rows.push(new Row(table, cells, placeIn(sheet, index)));
    // A lone cell after a gap may be the next table's title.
    afterGap &&= !kind && content.length === 1;
  });
  return { tables, titles };
}
