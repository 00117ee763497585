import { GENERAL_RIGHTS, type GeneralRight } from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import { propertyOf } from '../../src-shared/json';
import type { Need } from '../../src-shared/operations/operation';
import type { Caller } from '../accounts/accounts';
import { accessDenied } from '../accounts/roles';
import type { Workspace } from '../workspace/workspace';
import type { Line } from './line';

const isGeneral = (need: Need): need is GeneralRight => Object.hasOwn(GENERAL_RIGHTS, need);

export const notSignedIn = (): FieldstoneError =>
  new FieldstoneError('unauthenticated', 'Sign in first. A sign-in or token that was sent is wrong, or has ended.');

/** What can be told without the input. It comes first, so that a stranger learns nothing from a reply. */
export function admitCaller({ roles }: Workspace, needs: Need[], line: Line, caller: Caller | undefined): void {
  const isOpen = needs.every((need) => need === 'nothing' || need === 'thisComputer');
  if (!caller && !isOpen) throw notSignedIn();
  if (needs.includes('thisComputer') && !line.isLocal)
    throw accessDenied('This can be done only on the computer that has the workspace.');
  if (!caller) return;
  for (const need of needs) {
    if (need === 'account' && caller.signIn === null) throw accessDenied('An API token has no account.');
    if (need === 'administer' && caller.role !== 'admin') throw accessDenied('Only an administrator may do this.');
    if (isGeneral(need)) roles.requireGeneral(caller, need);
  }
}

/** The rights over the entity that the input names. */
export function admitInput(
  { roles, profiles }: Workspace,
  needs: Need[],
  caller: Caller | undefined,
  input: unknown,
): void {
  const profile = propertyOf(input, 'profile');
  if (!caller || typeof profile !== 'string') return;
  const isPreview = profile.startsWith('~');
  if (isPreview) roles.requireGeneral(caller, 'viewDefinitions');
  for (const need of needs) {
    if (need !== 'form' && need !== 'view' && need !== 'create' && need !== 'edit' && need !== 'delete') continue;
    const model = profiles.model(profile, String(propertyOf(input, 'entity')));
    // The designer's preview saves nothing.
    const ofForm = isPreview ? 'view' : propertyOf(input, 'record') === undefined ? 'create' : 'edit';
    roles.require(caller, need === 'form' ? ofForm : need, model);
  }
}
