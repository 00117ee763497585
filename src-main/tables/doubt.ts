import { FieldstoneError } from '../../src-shared/errors';
import type { Question } from '../../src-shared/operations/imports';

/** The file can be read in more than one way. A window asks, and the command line names the flag that answers. */
export class Doubt extends FieldstoneError {
  constructor(readonly questions: Question[]) {
    super('bad_file', questions.map(({ message }) => message).join(' '));
  }
}
