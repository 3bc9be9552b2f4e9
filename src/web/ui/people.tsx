export function Avatar({ id, name }: { readonly id: string; readonly name: string }) {
  const hue = [...id].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) % 360, 0);
  const initials = name
    .trim()
    .split(/\s+/, 2)
    .map((word) => [...word][0])
    .join('');
  return (
    <span
      className="avatar"
      role="img"
      aria-label={name}
      title={name}
      style={{ background: `oklch(0.46 0.11 ${hue})` }}
    >
      {initials.toUpperCase()}
    </span>
  );
}

const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

const TIME_OF_DAY = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });

/** A moment in the browser's own time zone. One of today goes without its date. */
export function When({ at }: { readonly at: string }) {
  const moment = new Date(at);
  const isToday = moment.toDateString() === new Date().toDateString();
  return <time dateTime={at}>{isToday ? `today ${TIME_OF_DAY.format(moment)}` : WHEN.format(moment)}</time>;
}
