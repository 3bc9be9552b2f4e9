import { Pencil, X } from 'lucide-react';
import { ConstraintEditor } from '../forms/constraint-menu';
import type { Constraint } from '../live/plan';
import { IconButton } from '../ui/buttons';
import { useDialog } from '../ui/dialog';
import { LongList } from '../ui/long-list';
import { Sentence } from '../ui/sentence';
import { useWorkspace } from '../workspace/context';

export function ConstraintList({ constraints }: { readonly constraints: readonly Constraint[] }) {
  const { canEdit, edit, schedule } = useWorkspace();
  const show = useDialog();
  return (
    <LongList items={constraints}>
      {(constraint) => (
        <>
          <span className={schedule?.conflict?.constraintIds.includes(constraint.id) ? 'grow bad' : 'grow'}>
            <Sentence text={constraint.sentence} />
            {schedule?.lapsedConstraintIds.includes(constraint.id) && (
              <small className="bad">Lapsed: progress has broken it</small>
            )}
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
