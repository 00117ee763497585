import { marksOf } from '../../src-shared/language/figures';
import type { Door } from '../../src-shared/operations/accounts';
import { call } from '../core/call';
import { choiceGiven, localeOf } from './choice';
import { speech } from './words';

/** Settles the page's language, and gives the answer that told it, which the first screen needs too. */
export async function loadLanguage(): Promise<Door | undefined> {
  // The first screen asks again, and shows what is wrong.
  const door = await call('auth.door', {}).catch(() => undefined);
  const choice = choiceGiven(door?.interfaceLanguage);
  const { language, tag } = localeOf(choice);
  Object.assign(speech, { choice, language, tag, marks: marksOf(tag) });
  if (language !== 'en') speech.translator = await (await import('./load-foreign')).loadForeign(language, tag);
  document.documentElement.lang = language;
  if (door?.isLocal && 'fieldstone' in window) call('desktop.setLanguage', { language }).catch(() => {});
  return door;
}
