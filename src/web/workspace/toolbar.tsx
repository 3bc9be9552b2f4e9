import { CalendarClock, Eye, Flag, Link2, Maximize2, PanelRight, Plus, Undo2, ZoomIn, ZoomOut } from 'lucide-react';
import { graphql } from '../api/graphql';
import { useAsk, useConnection } from '../api/session';
import type { ChartOptions } from '../chart/chart';
import { type Viewport, ZOOM_STEP } from '../chart/use-viewport';
import { ActivityForm } from '../forms/activity-form';
import { useConstraintMenu } from '../forms/constraint-menu';
import { BaselineForm, StatusDateForm } from '../forms/project-forms';
import { Button, IconButton } from '../ui/buttons';
import { useDialog } from '../ui/dialog';
import { Menu } from '../ui/menu';
import { notifyRefusal } from '../ui/notices';
import { useWorkspace } from './context';
import { Finder } from './finder';
import { useUndo } from './use-undo';

const Baselines = graphql(`
  query Baselines($projectId: ID!) {
    project(id: $projectId) {
      baselines {
        name
        revision
      }
    }
  }
`);

const RemoveBaseline = graphql(`
  mutation RemoveBaseline($input: RemoveBaselineInput!) {
    removeBaseline(input: $input) {
      id
    }
  }
`);

interface ToolbarProps {
  readonly viewport: Viewport;
  readonly options: ChartOptions;
  readonly setOptions: (options: ChartOptions) => void;
  readonly panelWanted: boolean;
  readonly setPanelWanted: (wanted: boolean) => void;
}

export function Toolbar({ viewport, options, setOptions, panelWanted, setPanelWanted }: ToolbarProps) {
  const { canEdit } = useWorkspace();
  const show = useDialog();
  const undo = useUndo();
  const constraints = useConstraintMenu();
  const toggle = (label: string, key: 'allLinks' | 'critical' | 'load') => ({
    label,
    checked: options[key],
    run: () => setOptions({ ...options, [key]: !options[key] }),
  });

  return (
    <div className="toolbar">
      {canEdit && (
        <>
          <Button look="quiet" icon={Plus} aria-label="Add activity" onClick={() => show(<ActivityForm />)}>
            Activity
          </Button>
          <Menu
            label="Add constraint"
            icon={Link2}
            face={<span className="optional">Constraint</span>}
            items={constraints}
          />
          <Button
            look="quiet"
            icon={CalendarClock}
            aria-label="Status date"
            title="Status date"
            onClick={() => show(<StatusDateForm />)}
          >
            <span className="optional">Status date</span>
          </Button>
          <IconButton icon={Undo2} label="Undo my last edit" onClick={undo} />
        </>
      )}
      <span className="spacer" />
      <Finder />
      <BaselineMenu baseline={options.baseline} choose={(baseline) => setOptions({ ...options, baseline })} />
      <Menu
        label="View"
        icon={Eye}
        items={[toggle('Critical chain', 'critical'), toggle('All links', 'allLinks'), toggle('Resource load', 'load')]}
      />
      <IconButton icon={ZoomOut} label="Zoom out" onClick={() => viewport.zoom(1 / ZOOM_STEP)} />
      <IconButton icon={ZoomIn} label="Zoom in" onClick={() => viewport.zoom(ZOOM_STEP)} />
      <IconButton icon={Maximize2} label="Fit the whole project" onClick={viewport.fit} />
      <IconButton
        icon={PanelRight}
        label="Side panel"
        aria-pressed={panelWanted}
        onClick={() => setPanelWanted(!panelWanted)}
      />
    </div>
  );
}

interface BaselineMenuProps {
  readonly baseline: ChartOptions['baseline'];
  readonly choose: (baseline: ChartOptions['baseline']) => void;
}

function BaselineMenu({ baseline, choose }: BaselineMenuProps) {
  const { projectId, canEdit } = useWorkspace();
  const connection = useConnection();
  const show = useDialog();
  // Naming a baseline is no edit, so nothing announces one: the list is read again as the hand nears it.
  const { data, refetch } = useAsk(Baselines, { projectId });
  const refresh = () => void refetch({ cancelRefetch: false });
  const use = (chosen: ChartOptions['baseline']) => {
    choose(chosen);
    void refetch();
  };
  const remove = (name: string) =>
    void connection.request(RemoveBaseline, { input: { projectId, name } }).then(() => use(undefined), notifyRefusal);

  return (
    <span onPointerEnter={refresh} onFocus={refresh}>
      <Menu
        label="Baseline"
        icon={Flag}
        items={[
          { label: 'None', checked: !baseline, run: () => choose(undefined) },
          ...(data?.project.baselines ?? []).map((each) => ({
            label: each.name,
            checked: each.name === baseline?.name,
            run: () => choose(each),
          })),
          canEdit && {
            label: 'Save this schedule as one…',
            apart: true,
            run: () => show(<BaselineForm onSaved={use} />),
          },
          canEdit && !!baseline && { label: `Forget “${baseline.name}”`, run: () => remove(baseline.name) },
        ]}
      />
    </span>
  );
}
