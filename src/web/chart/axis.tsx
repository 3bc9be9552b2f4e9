import { useMemo } from 'react';
import { type Axis, axisOf } from '../time/ticks';
import { useTimesOfDay } from '../time/use-clock';
import { useWorkspace } from '../workspace/context';
import { type Frame, timeAt, xOf } from './geometry';
import { useKeyDates } from './limits';

/** About the width of a letter of a label. */
const LETTER = 6.4;

function useAxis({ left, right, scale }: Pick<Frame, 'left' | 'right' | 'scale'>): Axis {
  const { clock } = useWorkspace();
  return useMemo(() => axisOf(clock, timeAt(left, scale), timeAt(right, scale), scale), [clock, left, right, scale]);
}

export function AxisHead({ frame, visibleLeft }: { readonly frame: Frame; readonly visibleLeft: number }) {
  const { projectId, clock } = useWorkspace();
  const { upper, lower, hourly } = useAxis(frame);
  const hours = useTimesOfDay(projectId, clock, hourly ? lower.map(({ start }) => start) : []);
  const keyDates = useKeyDates();
  const x = (time: number) => xOf(time, frame.scale);
  const isCentred = upper.length > 0 && !hourly && clock.unitsPerDay * frame.scale >= 17;

  return (
    <div className="axis" aria-hidden>
      {upper.map(({ start, end, label }) => {
        const left = Math.max(x(start), visibleLeft);
        const width = Math.min(x(end), frame.right) - left;
        const fitting = [label, label.split(' ')[0]].find((text) => text.length * LETTER + 8 <= width);
        return (
          width > 0 && (
            <span key={start} className="upper" style={{ left, width }}>
              {fitting}
            </span>
          )
        );
      })}
      {lower.map(({ start, end, label }) => {
        const [text, width] = [hourly ? (hours.get(start)?.start ?? '') : label, x(end) - x(start)];
        return (
          <span key={start} className={isCentred ? 'lower middle' : 'lower'} style={{ left: x(start), width }}>
            {text.length * LETTER + 3 <= Math.min(width, frame.right - x(start) - 4) && text}
          </span>
        );
      })}
      {keyDates.map(({ key, tone, time, label }) => (
        <span key={key} className={`flag ${tone}`} style={{ left: x(time) }}>
          {label}
        </span>
      ))}
    </div>
  );
}

export function GridLines({
  frame,
  top,
  bottom,
}: {
  readonly frame: Pick<Frame, 'left' | 'right' | 'scale'>;
  readonly top: number;
  readonly bottom: number;
}) {
  const lines = useAxis(frame).lines.map((time) => `M${Math.floor(xOf(time, frame.scale)) + 0.5} ${top}V${bottom}`);
  return <path className="grid" d={lines.join('')} />;
}
