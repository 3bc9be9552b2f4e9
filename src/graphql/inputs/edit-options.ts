import { ID, InputType, Int } from 'type-graphql';
import type { EditOptions } from '../../service/index.js';
import { field, optional } from '../fields.js';
import { given } from './plain.js';

export const projectId = field(() => ID, 'The project.');
export const note = optional(() => String, 'A remark for the history.');
export const idempotencyKey = optional(
  () => String,
  'Makes a retry safe: a repeat with the same key changes nothing, and gets the first answer.',
);
export const baseRevision = optional(
  () => Int,
  'The revision that you saw. The edit is refused with STALE_EDIT if what it changes has changed since.',
);

@InputType()
export class InProject {
  @projectId projectId!: string;
}

@InputType()
export class CreateFields {
  @note note?: string;
  @idempotencyKey idempotencyKey?: string;
}

@InputType()
export class EditFields extends InProject {
  @note note?: string;
  @baseRevision baseRevision?: number;
  @idempotencyKey idempotencyKey?: string;
}

export function editOptions({ note, baseRevision, idempotencyKey }: Partial<EditFields>): EditOptions {
  return given({ note, baseRevision, idempotencyKey });
}
