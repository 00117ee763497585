import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/dates/styles.css';
import '@mantine/notifications/styles.css';
import './shell/base.css';
import './shell/scripts.css';
import './language/direction.css';
import { loadLanguage } from './language/load-language';

// The app's modules look their texts up as they load, so the language comes first.
loadLanguage()
  .then(async (door) => (await import('./shell/start')).start(door))
  .catch((error: unknown) => {
    console.error(error);
    const note = document.createElement('p');
    note.setAttribute('role', 'alert');
    note.style.padding = '2em';
    note.textContent = 'Fieldstone could not load. Check that it is running, and load the page again.';
    document.body.prepend(note);
  });
