export type InputErrorCode =
  'INVALID_INPUT' | 'UNKNOWN_ID' | 'DUPLICATE_ID' | 'LIMIT_EXCEEDED' | 'UNKNOWN_PLUGIN' | 'UNREADABLE_FILE';

/** Input that was refused. Nothing was changed, and the message names the thing, the place and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly code: InputErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export type Path = readonly (string | number)[];

/** An `InputError` about one value in a document, so that a reader can add the line. */
export class PlacedError extends InputError {
  constructor(
    code: InputErrorCode,
    readonly path: Path,
    readonly reason: string,
  ) {
    const place = path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at ? `.${step}` : step)).join('');
    super(code, place ? `${place}: ${reason}` : reason);
  }
}

/** Runs `work`, and says of any refusal that it is about the value at `path`. */
export function placed<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof PlacedError) throw new PlacedError(error.code, [...path, ...error.path], error.reason);
    if (error instanceof InputError) throw new PlacedError(error.code, path, error.message);
    throw error;
  }
}

/** Users' text inside a message: in quotes, on one line, and not too long to read. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 79).replace(/[\ud800-\udbff]$/, '')}…` : text);
}
