import { useState } from 'react';
import { graphql } from '../api/graphql';
import { useAsk, useConnection } from '../api/session';
import { counted } from '../time/clock';
import { Button } from '../ui/buttons';
import { useDialog } from '../ui/dialog';
import { notifyRefusal } from '../ui/notices';
import { Awaiting, Problem } from '../ui/states';
import { useWorkspace } from '../workspace/context';
import { KeysDialog } from '../workspace/keys-dialog';
import { Facts, LongList, ReasonList, Verdict } from './lists';

const MORE_SECONDS = 30;

const EditAt = graphql(`
  query EditAt($projectId: ID!, $revision: Int!) {
    project(id: $projectId) {
      at(revision: $revision) {
        number
        author {
          name
        }
        events {
          sentence
        }
      }
    }
  }
`);

const WhyMoved = graphql(`
  query WhyMoved($projectId: ID!) {
    project(id: $projectId) {
      schedule {
        whyMoved {
          activityId
          sentence
        }
      }
    }
  }
`);

const WhyNotSooner = graphql(`
  query WhyNotSooner($projectId: ID!) {
    project(id: $projectId) {
      schedule {
        whyNotSooner {
          sentence
          conflict {
            sentences
          }
          chain {
            activityId
            sentence
          }
        }
      }
    }
  }
`);

const Optimize = graphql(`
  mutation Optimize($input: OptimizeInput!) {
    optimize(input: $input) {
      revision
    }
  }
`);

/** The project as a whole, for when no activity is selected. */
export function Overview() {
  const { projectId, plan, schedule, settled, clock, canEdit, edit } = useWorkspace();
  const connection = useConnection();
  const [askedAt, setAskedAt] = useState<number>();
  const valid = schedule && !schedule.outdated && schedule.makespan !== null && plan.activities.length > 0;
  const unproved = settled && (schedule?.status === 'FEASIBLE' || schedule?.status === 'UNKNOWN');
  const optimize = () =>
    void connection.request(Optimize, { input: { projectId, timeLimitSeconds: MORE_SECONDS } }).catch(notifyRefusal);

  return (
    <>
      <section>
        <h2>Schedule</h2>
        <Problem error={schedule?.failure?.message} />
        <Problem
          error={
            !schedule?.failure &&
            plan.missingPlugins.length > 0 &&
            `The server lacks these plugins: ${plan.missingPlugins.join(', ')}.`
          }
        />
        <Facts
          facts={{
            'First day': plan.calendar && clock.label(0),
            Finishes: valid && clock.label(schedule.makespan!, 'end'),
            Length:
              valid &&
              `${clock.length(schedule.makespan!)}, ${schedule.status === 'OPTIMAL' ? 'and none is shorter' : `and none is under ${clock.length(schedule.lowerBound ?? 0)}`}`,
            Size: `${counted(plan.activities.length, 'activity', 'activities')}, ${counted(plan.resources.length, 'resource')}`,
            'Solved in': valid && settled && schedule.statistics && elapsed(schedule.statistics.totalMs),
          }}
        />
        <div className="line wrap">
          {valid && askedAt !== plan.revision && (
            <Button onClick={() => setAskedAt(plan.revision)}>Why not sooner?</Button>
          )}
          {canEdit && unproved && <Button onClick={optimize}>Search {MORE_SECONDS} s more</Button>}
          {canEdit && valid && (
            <Button
              title="Start everything as early as it can, instead of keeping it in place"
              onClick={() => void edit({ compact: true })}
            >
              Pull early
            </Button>
          )}
        </div>
      </section>
      {valid && askedAt === plan.revision && <NotSooner />}
      {plan.revision > 1 && <LatestEdit />}
      {valid && schedule.moves.length > 0 && <Moves />}
      <Guide />
    </>
  );
}

const elapsed = (ms: number) => (ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${(ms / 1000).toFixed(1)} s`);

function LatestEdit() {
  const { projectId, plan } = useWorkspace();
  const edit = useAsk(EditAt, { projectId, revision: plan.revision }, { keep: true }).data?.project.at;
  if (!edit) return null;
  return (
    <section aria-label="Latest edit">
      <h2>Latest edit, by {edit.author.name}</h2>
      <LongList key={edit.number} items={edit.events} first={2} className="events">
        {({ sentence }) => sentence}
      </LongList>
    </section>
  );
}

function Moves() {
  const { projectId, schedule, answer } = useWorkspace();
  const query = useAsk(WhyMoved, { projectId }, { version: answer, enabled: !!answer });
  const reasons = query.data?.project.schedule?.whyMoved;
  return (
    <section>
      <h2>{counted(schedule!.moves.length, 'activity', 'activities')} moved</h2>
      {schedule!.final && schedule!.fewestMovesProved && <p className="muted">No schedule as good moves fewer.</p>}
      {reasons ? <ReasonList reasons={reasons} /> : <Awaiting query={query} />}
    </section>
  );
}

function NotSooner() {
  const { projectId, answer } = useWorkspace();
  const query = useAsk(WhyNotSooner, { projectId }, { version: answer, enabled: !!answer });
  const reason = query.data?.project.schedule?.whyNotSooner;
  return (
    <section>
      <h2>Why not sooner?</h2>
      {reason ? (
        <>
          <Verdict {...reason} />
          <h3>What holds the last activity</h3>
          <ReasonList chain reasons={reason.chain} />
        </>
      ) : (
        <Awaiting query={query} />
      )}
    </section>
  );
}

const LEGEND = {
  critical: 'Critical chain',
  plain: 'Other work',
  moved: 'Where it was',
  wait: 'Waits, with no link',
  baseline: 'Baseline',
  outage: 'Outage',
};

function Guide() {
  const { canEdit } = useWorkspace();
  const show = useDialog();
  return (
    <section>
      <h2>On the chart</h2>
      <ul className="hints">
        <li>
          <b>Click</b> an activity to see why it is there.
        </li>
        {canEdit && (
          <>
            <li>
              <b>Drag</b> a bar to pin it, or its end to resize it. You see the effect before you let go.
            </li>
            <li>
              <b>Pull</b> the dot beside a bar to link it.
            </li>
            <li>
              <b>Double-click</b> a cell to change it.
            </li>
          </>
        )}
      </ul>
      <ul className="legend">
        {Object.entries(LEGEND).map(([key, label]) => (
          <li key={key}>
            <span className={`swatch is-${key}`} />
            {label}
          </li>
        ))}
      </ul>
      <Button look="link" onClick={() => show(<KeysDialog />)}>
        Keyboard shortcuts
      </Button>
    </section>
  );
}
