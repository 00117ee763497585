import { relative, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { faultOf, isMissing, readCatalogue } from './catalogue.ts';
import { hasMessages } from './sources.ts';
import { WORDS, wrapMessages } from './wrap.ts';

/** `import catalogue from './fr.po'` gives a `Catalogue`. A translation that is missing or unsound is left out. */
export function catalogues(): Plugin {
  return {
    name: 'catalogues',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith('.po')) return null;
      this.addWatchFile(id);
      const entries = readCatalogue(id).filter((entry) => !isMissing(entry) && faultOf(entry) === null);
      const catalogue = entries.map(({ message, translation, files }) => [
        message,
        translation,
        files.some((file) => !file.startsWith('src-renderer/')),
      ]);
      return `export default JSON.parse(${JSON.stringify(JSON.stringify(catalogue))});`;
    },
  };
}

/** Makes the page's code look each of its messages up. The core is built without it, and so stays English. */
export function pageMessages(root = resolve()): Plugin {
  const words = JSON.stringify(resolve(root, 'src-renderer/language/words.ts'));
  return {
    name: 'page-messages',
    enforce: 'pre',
    transform(source, id) {
      const file = relative(root, id).replaceAll('\\', '/');
      if (!hasMessages(file)) return null;
      const { code } = wrapMessages(file, source);
      // Lines stay close to where they were, which is all that a stack trace needs.
      return code === source ? null : { code: `import * as ${WORDS} from ${words};${code}`, map: null };
    },
  };
}
