import { useEffect } from 'react';
import type { LanguageChoice } from '../../src-shared/language/languages';
import { call } from '../core/call';
import { useRead } from '../core/queries';
import { toastError } from '../parts/toast';
import { choiceGiven, forgetPick, localeOf, pickedChoice, remember } from './choice';
import { speech } from './words';

/** Texts are looked up as the page's modules load, so another language means loading them again. */
export function showIn(choice: LanguageChoice): void {
  const { language, tag } = localeOf(choice);
  speech.choice = choice;
  if (language !== speech.language || tag !== speech.tag) location.reload();
}

export function chooseOwnLanguage(choice: LanguageChoice): void {
  remember(choice);
  call('settings.update', { interfaceLanguage: choice }).then(() => showIn(choice), toastError);
}

/** Once someone has signed in, the page is in their language, or the one that they picked becomes theirs. */
export function KeepLanguage(): null {
  const door = useRead('auth.door', {}, { enabled: false }).data;
  const isIn = door?.isSignedIn === true;
  const stored = door?.interfaceLanguage;
  useEffect(() => {
    const picked = pickedChoice();
    if (!isIn) return;
    forgetPick();
    if (picked) chooseOwnLanguage(picked);
    else showIn(choiceGiven(stored));
  }, [isIn, stored]);
  return null;
}
