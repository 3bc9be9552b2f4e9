import { Pencil, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ConstraintEditor } from '../forms/constraint-menu';
import type { Constraint } from '../live/plan';
import { Button, IconButton } from '../ui/buttons';
import { useDialog } from '../ui/dialog';
import { useWorkspace } from '../workspace/context';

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

export function ConstraintList({ constraints }: { readonly constraints: readonly Constraint[] }) {
  const { canEdit, edit, schedule } = useWorkspace();
  const show = useDialog();
  return (
    <LongList items={constraints}>
      {(constraint) => (
        <>
          <span className={schedule?.conflict?.constraintIds.includes(constraint.id) ? 'grow bad' : 'grow'}>
            {constraint.sentence}
          </span>
          {canEdit && (
            <>
              <IconButton
                icon={Pencil}
                label={`Edit: ${constraint.sentence}`}
                title="Edit"
                onClick={() => show(<ConstraintEditor constraint={constraint} />)}
              />
              <IconButton
                icon={X}
                label={`Remove: ${constraint.sentence}`}
                title="Remove"
                onClick={() => void edit({ removeConstraint: { id: constraint.id } })}
              />
            </>
          )}
        </>
      )}
    </LongList>
  );
}

interface Reason {
  readonly activityId: string;
  readonly sentence: string;
}

/** Sentences about activities, each of which leads to its activity. */
export function ReasonList({
  reasons,
  first = 4,
  chain,
}: {
  readonly reasons: readonly Reason[];
  readonly first?: number;
  readonly chain?: boolean;
}) {
  const { select } = useWorkspace();
  return (
    <LongList items={reasons} first={first} className={chain ? 'reasons chain' : 'reasons'}>
      {({ activityId, sentence }) => (
        <button type="button" onClick={() => select(activityId)}>
          {sentence}
        </button>
      )}
    </LongList>
  );
}

/** An answer that rests on a conflict. Its sentence goes on to quote the members, which a list shows better. */
export function Verdict({
  sentence,
  conflict,
}: {
  readonly sentence: string;
  readonly conflict: { readonly sentences: readonly string[] } | null;
}) {
  const members = conflict?.sentences ?? [];
  const end = Math.min(
    ...members
      .slice(0, 20)
      .map((member) => sentence.indexOf(member))
      .filter((at) => at > 0),
  );
  return (
    <>
      <p>{sentence.slice(0, end)}</p>
      <LongList items={members} first={4} className="reasons">
        {(member) => <p>{member}</p>}
      </LongList>
    </>
  );
}

export function Facts({ facts }: { readonly facts: Readonly<Record<string, ReactNode>> }) {
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([term, value]) =>
          value && (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
