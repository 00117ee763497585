import { OPERATIONS } from '../../../../../src-shared/operations/table';
import type { Route, Section } from '../route';
import { access } from './access';
import { attachments } from './attachments';
import { auth } from './auth';
import { definitionSections } from './definitions';
import { profiles } from './profiles';
import { records } from './records';

/** The whole API. Programs depend on it: add to it, and never change or remove what is here. */
export const SECTIONS: Section[] = [records, attachments, profiles, ...definitionSections, auth, access];

export const ROUTES = SECTIONS.flatMap(({ routes }) => routes);

/** It needs no sign-in. */
export const isOpen = ({ operation }: Route): boolean => OPERATIONS[operation].needs.includes('nothing');
