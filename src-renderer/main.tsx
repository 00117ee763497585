import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/dates/styles.css';
import '@mantine/notifications/styles.css';
import './shell/base.css';
import './shell/scripts.css';
import './language/direction.css';
import { loadLanguage } from './language/load-language';

// The app's modules look their texts up as they load, so the language comes first.
void loadLanguage().then(async (door) => (await import('./shell/start')).start(door));
