import type { Resource } from '../live/plan';
import { FormDialog, type Values } from '../ui/form';
import { Checkbox, Input, Rows } from '../ui/inputs';
import { ItemSelect, newId } from './plan-inputs';
import { RemoveButton } from './remove-button';
import { useCommit } from './use-commit';

export function ResourceForm({ resource }: { readonly resource?: Resource }) {
  const commit = useCommit();
  const submit = (values: Values) => {
    const name = values.text('name').trim();
    const fields = {
      name: name || null,
      capacity: values.number('capacity')!,
      percent: values.checked('percent') || null,
    };
    if (resource) return commit({ updateResource: { id: resource.id, ...fields } });
    const amounts = values.all('amount');
    const demands = values.all('activity').map((activityId, row) => ({ activityId, amount: Number(amounts[row]) }));
    return commit({ addResource: { id: newId(name), ...fields, demands } });
  };
  return (
    <FormDialog
      title={resource ? 'Edit the resource' : 'Add a resource'}
      action={resource ? 'Save' : 'Add'}
      onSubmit={submit}
      extra={resource && <RemoveButton event={{ removeResource: { id: resource.id } }} />}
    >
      <Input label="Name" name="name" half defaultValue={resource?.name ?? ''} required={!resource} />
      <Input
        label="Capacity"
        name="capacity"
        half
        type="number"
        min={0}
        required
        defaultValue={resource?.capacity ?? 1}
      />
      <Checkbox
        label="Count it in percent"
        hint="100 is then one person. No number is converted."
        name="percent"
        defaultChecked={resource?.percent ?? false}
      />
      {!resource && (
        <Rows legend="Needed by" noun="activity" initial={[]}>
          {() => (
            <>
              <ItemSelect of="activities" label="Activity" name="activity" required />
              <Input label="Amount" name="amount" type="number" min={0} required defaultValue={1} />
            </>
          )}
        </Rows>
      )}
    </FormDialog>
  );
}
