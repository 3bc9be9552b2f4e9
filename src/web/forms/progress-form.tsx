import { type Activity, nameOf } from '../live/plan';
import { FormDialog, type Values } from '../ui/form';
import { useWorkspace } from '../workspace/context';
import { LengthInput, readLength, readTime, TimeInput } from './plan-inputs';
import { RemoveButton } from './remove-button';
import { useCommit } from './use-commit';

export function ProgressForm({ activity }: { readonly activity: Activity }) {
  const { clock, spans } = useWorkspace();
  const commit = useCommit();
  const { id, progress } = activity;
  const planned = spans.get(id)?.start ?? 0;
  const submit = (values: Values) => {
    const times = { ...readTime(values, 'actualStart'), ...readTime(values, 'actualFinish') };
    return commit({ setProgress: { id, ...times, remaining: readLength(values, 'remaining', clock) } });
  };
  return (
    <FormDialog
      title={`Progress of ${nameOf(activity)}`}
      action="Save"
      onSubmit={submit}
      extra={progress && <RemoveButton label="Not started" event={{ setProgress: { id } }} />}
    >
      <p className="muted">What has happened is fact: the solver never moves it.</p>
      <TimeInput
        label="Started"
        name="actualStart"
        required
        moment={
          progress
            ? { time: progress.actualStart, date: progress.actualStartDate, givenAsDate: true }
            : { time: planned, date: clock.date(planned) ?? null, givenAsDate: !clock.hasHours }
        }
      />
      <TimeInput
        label="Finished"
        name="actualFinish"
        edge="end"
        moment={
          progress ? { time: progress.actualFinish, date: progress.actualFinishDate, givenAsDate: true } : undefined
        }
      />
      <LengthInput
        label="Work left"
        name="remaining"
        hint="At the status date, if it is unfinished."
        units={progress?.remaining}
      />
    </FormDialog>
  );
}
