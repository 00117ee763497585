import { resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { catalogues, pageMessages } from './build/messages/plugin.ts';
import { notices } from './build/notices.ts';
import { scriptText } from './build/script-text.ts';

// CommonJS, since a sandboxed preload cannot be a module, and the tests' Electron 25 has no ES main.
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;

export default defineConfig({
  main: {
    plugins: [scriptText(), catalogues(), notices()],
    // On Node, fontkit's Unicode tables are read from a file beside their module, which a bundle does not have.
    resolve: { alias: { '#binary-trie': resolve('node_modules/unicode-properties/binaryTrie.browser.js') } },
    build: {
      target: 'node18',
      // They require ES modules, which Node 18 cannot do unless they are bundled.
      externalizeDeps: { exclude: ['@fastify/static', '@fastify/cookie'] },
      rolldownOptions: {
        input: {
          desktop: 'src-main/hosts/desktop/main.ts',
          cli: 'src-main/hosts/cli/main.ts',
          job: 'src-main/hosts/job/main.ts',
        },
        output,
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { preload: 'src-main/hosts/desktop/preload.ts' }, output },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [pageMessages(), catalogues(), react(), notices()],
    build: {
      target: 'chrome114',
      minify: true,
      // The page's policy allows no data: fonts.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: resolve('src-renderer/index.html') },
    },
  },
});
