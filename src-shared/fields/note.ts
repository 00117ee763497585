import { fieldSchemaOf } from './field-type';
import { valueless } from './valueless';

/** Text for the officer to read: its label, and its hint below. */
export const noteSchema = fieldSchemaOf('note', {});

export const note = valueless('Note', 'A note holds no value.');
