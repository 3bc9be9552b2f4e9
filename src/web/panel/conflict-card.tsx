import { TriangleAlert } from 'lucide-react';
import { useCell } from '../api/cell';
import type { Edit } from '../live/outbox';
import { activitiesOf } from '../live/plan';
import { Button } from '../ui/buttons';
import { LongList } from '../ui/long-list';
import { notifyRefusal } from '../ui/notices';
import { Sentence } from '../ui/sentence';
import { Loading } from '../ui/states';
import { useWorkspace } from '../workspace/context';

export function ConflictCard() {
  const { plan, schedule, settled, clock, canEdit, outbox, select } = useWorkspace();
  const sending = useCell(outbox.waiting).length > 0;
  if (!schedule?.conflict) return null;
  const { conflict, repairs, revision, entriesRevision, makespan } = schedule;
  const send = (edit: Edit) => void outbox.send(edit).catch(notifyRefusal);

  // A conflict is often a long run of links and one or two other things. Those say the most, and so come first.
  const members = conflict.sentences
    .map((sentence, index) => ({ sentence, constraint: plan.constraintById.get(conflict.constraintIds[index]) }))
    .sort(
      (a, b) => Number(a.constraint?.__typename === 'Precedence') - Number(b.constraint?.__typename === 'Precedence'),
    );

  return (
    <section className="conflict-card" aria-label="Conflict" tabIndex={0}>
      <div>
        <h2>
          <TriangleAlert size={16} aria-hidden />
          <span role="alert">These cannot all hold</span>
        </h2>
        <LongList items={members} first={members.length > 4 ? 3 : 4} className="reasons">
          {({ sentence, constraint }) => {
            const activityId = constraint && activitiesOf(constraint).at(-1);
            return activityId === undefined ? (
              <p>
                <Sentence text={sentence} />
              </p>
            ) : (
              <button type="button" onClick={() => select(activityId)}>
                <Sentence text={sentence} />
              </button>
            );
          }}
        </LongList>
        {!conflict.minimal && settled && <p className="muted">Time ran out before this list was cut to the least.</p>}
      </div>
      <div>
        <h3>Ways out</h3>
        {!settled ? (
          <Loading>Looking for repairs…</Loading>
        ) : repairs.length === 0 ? (
          <p>No repair was found in time. Change one of the above.</p>
        ) : (
          <LongList items={repairs} first={3} className="repairs">
            {({ index, sentence, optimal, makespan }, rank) => (
              <>
                <span className="grow">
                  <Sentence text={sentence} />
                  <small>
                    Finishes {!optimal ? 'by ' : clock.calendar ? '' : 'at '}
                    {clock.label(makespan, 'end')}
                  </small>
                </span>
                {canEdit && (
                  <Button
                    look={rank === 0 ? 'primary' : undefined}
                    aria-label={`Apply: ${sentence}`}
                    disabled={sending}
                    onClick={() => send({ repair: { revision, index } })}
                  >
                    Apply
                  </Button>
                )}
              </>
            )}
          </LongList>
        )}
        {canEdit && entriesRevision === revision - 1 && (
          <Button look="link" disabled={sending} onClick={() => send({ undo: revision })}>
            Undo the edit that caused it
          </Button>
        )}
        {makespan !== null && <p className="muted">Meanwhile the chart shows the last valid schedule.</p>}
      </div>
    </section>
  );
}
