import { type ReactNode, useState } from 'react';
import { Button } from './buttons';

interface LongListProps<Item> {
  readonly items: readonly Item[];
  /** How many are shown at first. */
  readonly first?: number;
  readonly className?: string;
  readonly children: (item: Item, index: number) => ReactNode;
}

export function LongList<Item>({ items, first = 50, className = 'items', children }: LongListProps<Item>) {
  const [count, setCount] = useState(first);
  const left = items.length - count;
  return (
    <>
      <ul className={className}>
        {items.slice(0, count).map((item, index) => (
          <li key={index}>{children(item, index)}</li>
        ))}
      </ul>
      {left > 0 && (
        <Button look="link" onClick={() => setCount(count + 100)}>
          Show more ({left.toLocaleString('en')})
        </Button>
      )}
    </>
  );
}
