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
