import { LANGUAGE_CHOICES, type LanguageChoice, type Locale, localeFor } from '../../src-shared/language/languages';

/** Chosen before signing in. It becomes the user's own when they have. */
const PICKED = 'fieldstone-language-picked';
/** For a sign-in screen whose workspace knows of none, as in a browser on another computer. */
const LAST = 'fieldstone-language';

/** A browser can refuse its storage. The choice then holds only once it is the user's own. */
function safely<T>(reach: () => T): T | undefined {
  try {
    return reach();
  } catch {
    return undefined;
  }
}

const choiceIn = (stored: unknown): LanguageChoice | undefined => LANGUAGE_CHOICES.find((each) => each === stored);

export const pickedChoice = (): LanguageChoice | undefined => choiceIn(safely(() => sessionStorage.getItem(PICKED)));

export const forgetPick = (): void => safely(() => sessionStorage.removeItem(PICKED));

export function pick(choice: LanguageChoice): void {
  safely(() => sessionStorage.setItem(PICKED, choice));
  remember(choice);
}

export const remember = (choice: LanguageChoice): void => safely(() => localStorage.setItem(LAST, choice));

/** `stored` is the user's own, or before they have signed in this computer's. */
export const choiceGiven = (stored: LanguageChoice | null | undefined): LanguageChoice =>
  pickedChoice() ?? stored ?? choiceIn(safely(() => localStorage.getItem(LAST))) ?? 'system';

export const localeOf = (choice: LanguageChoice): Locale => localeFor(choice, navigator.languages);
