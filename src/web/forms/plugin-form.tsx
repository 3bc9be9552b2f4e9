import { useState } from 'react';
import { randomId } from '../api/connection';
import type { ConstraintOf } from '../live/plan';
import { FormDialog } from '../ui/form';
import { useCommit } from './use-commit';
import { RemoveButton } from './remove-button';
import { blankOf, type Schema, SchemaInput } from './schema-input';
import { titleOf, usePlugins } from './use-plugins';

export function PluginForm({
  name,
  constraint,
}: {
  readonly name: string;
  readonly constraint?: ConstraintOf<'PluginConstraint'>;
}) {
  const commit = useCommit();
  const plugin = usePlugins().data?.plugins.find((each) => each.name === name);
  const schema = (plugin?.paramsSchema ?? {}) as Schema;
  const [params, setParams] = useState(() => (constraint ? constraint.params : blankOf(schema)));
  const submit = () => {
    const input = { id: constraint?.id ?? `${name}-${randomId(4)}`, plugin: name, params: params ?? {} };
    return commit(constraint ? { updatePluginConstraint: input } : { addPluginConstraint: input });
  };
  return (
    <FormDialog
      wide
      title={titleOf(name)}
      action={constraint ? 'Save' : 'Add'}
      onSubmit={submit}
      extra={constraint && <RemoveButton event={{ removeConstraint: { id: constraint.id } }} />}
    >
      <p className="muted">{plugin?.description ?? 'This plugin is not installed on the server.'}</p>
      <SchemaInput bare name="parameters" schema={schema} value={params} onChange={setParams} required />
    </FormDialog>
  );
}
