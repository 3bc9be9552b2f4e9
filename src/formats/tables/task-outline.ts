import { MAX_OUTLINE_DEPTH } from '../../model/limits.js';
import type { Reading } from '../reading.js';
import { parentsFromLevels, type SourceTask } from '../source.js';
import { parseNumber } from './lengths.js';
import { indentOf, type TaskRows } from './task-rows.js';

/** Gives each task its parent: from a column that says so, or else from codes such as 1.2, or else from indents. */
export function readOutline(list: TaskRows, tasks: readonly SourceTask[], reading: Reading): void {
  const { table, rows } = list;
  if (table.has('parent')) {
    rows.forEach(
      (row, index) =>
        (tasks[index].parent = row.text('parent') === '0' ? list.find('0') : row.read('parent', list.get)),
    );
  } else if (table.has('level')) {
    parentsFromLevels(
      tasks,
      rows.map((row) => row.read('level', (text) => parseNumber(text)) ?? 1),
    );
  } else {
    const codes = rows.map((row, index) => (table.has('wbs') ? row.text('wbs') : tasks[index].id).replace(/\.0?$/, ''));
    const byCode = new Map(codes.map((code, index) => [code, tasks[index].id]));
    codes.forEach((code, index) => {
      // A level may be missing, as when 1.1.1 follows 1.
      const steps = code.split('.').slice(0, MAX_OUTLINE_DEPTH + 1);
      while (steps.pop() !== undefined && steps.length > 0) tasks[index].parent ??= byCode.get(steps.join('.'));
    });
    const numbered = tasks.some(({ parent }) => parent !== undefined);
    // One stray space is no indent.
    if (!numbered) parentsFromLevels(tasks, rows.map(indentOf));
    if (!tasks.some(({ parent }) => parent !== undefined)) {
      for (const task of table.has('wbs') ? [] : tasks)
        task.parent = list.ids.has(list.parents.get(task.id) ?? '') ? list.parents.get(task.id) : undefined;
    } else if (!numbered || !table.has('wbs'))
      reading.note('ASSUMED', `The outline follows the ${numbered ? 'dots in the ids' : 'indents of the names'}.`);
  }
}
