/** The fixed times on the chart: windows, deadlines and the status date. */
import { memo, useMemo } from 'react';
import { pinId } from '../live/plan';
import { useWorkspace } from '../workspace/context';
import { type Frame, middleOf, xOf } from './geometry';
import type { Outline } from './outline';
import type { Marks } from './use-marks';

interface Props {
  readonly frame: Frame;
  readonly marks: Marks;
}

/** A bracket for each bound of a window, open towards the side on which the activity may lie. */
export const Bounds = memo(function Bounds({ outline, frame, marks }: Props & { readonly outline: Outline }) {
  const { plan } = useWorkspace();
  const windows = useMemo(() => plan.constraints.filter((each) => each.__typename === 'Window'), [plan.constraints]);
  return windows.map((window) => {
    const row = outline.indexOf.get(window.activityId) ?? -1;
    const conflict = marks.conflictConstraints.has(window.id);
    if (row < frame.firstRow || row >= frame.endRow || (window.id === pinId(window.activityId) && !conflict))
      return null;
    const bracket = (time: number | null, side: number) =>
      time === null ? '' : `M${xOf(time, frame.scale) + 3 * side} ${middleOf(row) - 11}h${-5 * side}v22h${5 * side}`;
    const path =
      bracket(window.earliestStart, 1) +
      bracket(window.earliestFinish, 1) +
      bracket(window.latestStart, -1) +
      bracket(window.latestFinish, -1);
    return (
      <path key={window.id} className={conflict ? 'bound conflict' : 'bound'} d={path}>
        <title>{window.sentence}</title>
      </path>
    );
  });
});

export const DateLines = memo(function DateLines({
  frame,
  marks,
  top,
  bottom,
}: Props & { readonly top: number; readonly bottom: number }) {
  const { plan, clock } = useWorkspace();
  const deadlines = useMemo(
    () => plan.constraints.filter((each) => each.__typename === 'Deadline'),
    [plan.constraints],
  );
  const line = (key: string, className: string, time: number, label: string) => (
    <g key={key} className={`date-line ${className}`} transform={`translate(${xOf(time, frame.scale)} 0)`}>
      <path d={`M0 ${top}V${bottom}`} />
      <text
        x={className === 'status' ? 6 : -6}
        y={className === 'status' ? 8 : 18}
        textAnchor={className === 'status' ? 'start' : 'end'}
        dy={className === 'status' ? 1 : 0}
      >
        {label}
      </text>
    </g>
  );
  return [
    ...deadlines.map(({ id, at }) =>
      line(
        `deadline ${id}`,
        marks.conflictConstraints.has(id) ? 'conflict' : 'deadline',
        at,
        `Deadline ${clock.short(at, 'end')}`,
      ),
    ),
    plan.statusDate && line('status', 'status', plan.statusDate.at, 'Status date'),
  ];
});
