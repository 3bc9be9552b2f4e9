import { useWorkspace } from '../workspace/context';
import { ConstraintList } from './constraint-list';

export function Lapsed() {
  const { plan, schedule } = useWorkspace();
  const constraints = schedule?.lapsedConstraintIds.flatMap((id) => plan.constraintById.get(id) ?? []) ?? [];
  if (constraints.length === 0) return null;
  return (
    <section aria-label="Lapsed constraints">
      <h2>Lapsed constraints</h2>
      <p className="muted">The remaining work is not held to these. One binds again once it fits what has happened.</p>
      <ConstraintList constraints={constraints} />
    </section>
  );
}
