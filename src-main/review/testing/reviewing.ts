import { checkProfile } from '../check';
import { renewFindings } from '../renewal';
import { itemsWaiting, reviewedModels, summaryOf } from '../waiting';

export const check = ({ workspace }, watch = undefined) =>
  checkProfile(workspace, workspace.profiles.get('Test'), watch);

export async function summary({ workspace }) {
  await renewFindings(workspace);
  return summaryOf(workspace.database, workspace.profiles.get('Test'));
}

export async function waiting({ workspace }, kind) {
  await renewFindings(workspace);
  return itemsWaiting(workspace, reviewedModels(workspace.profiles.get('Test')), kind);
}
