import { quote } from '../../model/errors.js';
import { type Reading, unreadable } from '../reading.js';
import { type Source, type SourceTask, taskLabel } from '../source.js';
import { type Measures, parseNumber } from './lengths.js';
import type { TaskRow, TaskRows } from './task-rows.js';

/** Works out what has happened from the column of percentages, and from whichever actual dates there are. */
export function readProgress({ table, rows }: TaskRows, measures: Measures, source: Source, reading: Reading): void {
  const fractions = table.sheet.name !== undefined || rows.some((row) => /^0?[.,]\d+$/.test(row.text('complete')));
  const percentScale = fractions && rows.every((row) => !(parseFloat(row.text('complete')) > 1)) ? 100 : 1;
  rows.forEach((row, index) => read(row, source.tasks[index]));

  function read(row: TaskRow, task: SourceTask): void {
    const { id } = task;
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
      reading.note(known ? 'ASSUMED' : 'LEFT_OUT', message, id);
    }
    if (task.done && task.actualStart === task.start) task.actualFinish ??= task.finish;
    if (percent && !task.done && task.actualStart !== undefined && task.remaining === undefined) {
      if (source.statusDate !== undefined && task.duration?.kind === 'working') {
        const step = task.duration.written === 'DAY' ? measures.dayMinutes : task.duration.written === 'HOUR' ? 60 : 1;
        task.remaining = {
          ...task.duration,
          minutes: Math.ceil((task.duration.minutes * (100 - percent)) / 100 / step) * step,
        };
      }
      const effect = task.remaining
        ? 'the rest, rounded up, remains at the status date'
        : 'with no status date, it takes its whole duration from its start';
      reading.note('APPROXIMATED', `${percent}% of ${taskLabel(task)} is complete: ${effect}.`, id);
    }
  }
}
