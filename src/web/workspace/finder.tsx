import { type KeyboardEvent, useState } from 'react';
import { outlineOf } from '../chart/outline';
import { nameOf } from '../live/plan';
import { useWorkspace } from './context';

export const FINDER_ID = 'finder';

/** The browser's own search sees only the rows that are in the page. Enter goes to the next match. */
export function Finder() {
  const { plan, selectedId, select } = useWorkspace();
  const [missed, setMissed] = useState(false);

  const find = (text: string, skip: number) => {
    const { rows, indexOf } = outlineOf(plan.activities, new Set());
    const from = selectedId === undefined ? 0 : indexOf.get(selectedId)! + skip;
    const match = [...rows.slice(from), ...rows.slice(0, from)].find(({ activity }) =>
      nameOf(activity).toLowerCase().includes(text.toLowerCase()),
    );
    setMissed(text !== '' && !match);
    if (text !== '' && match) select(match.activity.id);
  };
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent<HTMLInputElement>) => {
    if (key === 'Enter') find(currentTarget.value, 1);
    if (key === 'Escape') document.querySelector<HTMLElement>('[role=treegrid]')?.focus({ preventScroll: true });
  };

  return (
    <input
      id={FINDER_ID}
      className="finder"
      type="search"
      placeholder="Find an activity"
      aria-label="Find an activity"
      aria-invalid={missed}
      autoComplete="off"
      onChange={({ target }) => find(target.value, 0)}
      onKeyDown={onKeyDown}
    />
  );
}
