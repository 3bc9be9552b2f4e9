import { useCell } from '../api/cell';
import { counted } from '../ui/counted';
import { useWorkspace } from './context';

export function ConnectionStatus() {
  const { outbox, unsent } = useWorkspace();
  const waiting = useCell(outbox.waiting).length;
  const live = waiting > 0 ? 'Saving…' : 'Live';
  const lost = waiting > 0 ? `Reconnecting… ${counted(waiting, 'edit')} waiting` : 'Reconnecting…';
  return (
    <span className={unsent.offline ? 'connection lost' : 'connection'} role="status" aria-label="Connection">
      {unsent.offline ? lost : live}
    </span>
  );
}
