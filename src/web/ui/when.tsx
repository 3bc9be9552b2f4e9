const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

const TIME_OF_DAY = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });

/** A moment in the browser's own time zone. One of today goes without its date. */
export function When({ at }: { readonly at: string }) {
  const moment = new Date(at);
  const isToday = moment.toDateString() === new Date().toDateString();
  return <time dateTime={at}>{isToday ? `today ${TIME_OF_DAY.format(moment)}` : WHEN.format(moment)}</time>;
}
