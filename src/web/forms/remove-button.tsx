import type { EventInput } from '../api/graphql';
import { Button } from '../ui/buttons';
import { useDialog } from '../ui/dialog';
import { useWorkspace } from '../workspace/context';

/** It does not ask first, since the history can undo it. */
export function RemoveButton({ event, label = 'Remove' }: { readonly event: EventInput; readonly label?: string }) {
  const { edit } = useWorkspace();
  const show = useDialog();
  const remove = () => {
    show(null);
    void edit(event);
  };
  return (
    <Button look="danger" onClick={remove}>
      {label}
    </Button>
  );
}
