import { CalendarOff, Pencil, Plus } from 'lucide-react';
import { ConstraintForm } from '../forms/constraint-form';
import { ResourceForm } from '../forms/resource-form';
import { amountLabel, nameOf } from '../live/plan';
import { Button, IconButton } from '../ui/buttons';
import { useDialog } from '../ui/dialog';
import { LongList } from '../ui/long-list';
import { useWorkspace } from '../workspace/context';
import { ConstraintList } from './constraint-list';

export function ResourcesTab() {
  const { plan, canEdit } = useWorkspace();
  const show = useDialog();
  const outages = plan.constraints.filter(({ __typename }) => __typename === 'Outage');
  return (
    <>
      <section>
        {plan.resources.length === 0 && (
          <p className="muted">
            Add the people and equipment that activities share. No schedule will ever overload them.
          </p>
        )}
        <LongList items={plan.resources}>
          {(resource) => (
            <>
              <span className="grow">{nameOf(resource)}</span>
              <span className="muted">{amountLabel(resource, resource.capacity)}</span>
              {canEdit && (
                <>
                  <IconButton
                    icon={CalendarOff}
                    label={`Add an outage of ${nameOf(resource)}`}
                    onClick={() => show(<ConstraintForm kind="Outage" about={resource.id} />)}
                  />
                  <IconButton
                    icon={Pencil}
                    label={`Edit ${nameOf(resource)}`}
                    onClick={() => show(<ResourceForm resource={resource} />)}
                  />
                </>
              )}
            </>
          )}
        </LongList>
        {canEdit && (
          <Button icon={Plus} onClick={() => show(<ResourceForm />)}>
            Add resource
          </Button>
        )}
      </section>
      {outages.length > 0 && (
        <section>
          <h2>Outages</h2>
          <ConstraintList constraints={outages} />
        </section>
      )}
    </>
  );
}
