import { useWindowEvent } from '@mantine/hooks';

/** The id of a mark before the screen's first control. */
export const SCREEN_START = 'screen-start';

/** Tab then goes on into the screen, and not through the rest of the sidebar. */
export function enterScreen(): void {
  document.getElementById(SCREEN_START)?.focus();
}

/** F6 goes from the screen to the sidebar, and back. */
export function usePaneKey(): void {
  useWindowEvent('keydown', (event) => {
    const focused = document.activeElement;
    if (event.key !== 'F6' || focused?.closest('[role="dialog"], [role="menu"]')) return;
    event.preventDefault();
    const sidebar = document.querySelector('nav');
    if (sidebar?.contains(focused)) return enterScreen();
    (sidebar?.querySelector<HTMLElement>('[aria-current]') ?? sidebar?.querySelector('a'))?.focus();
  });
}
