import { defineConfig } from 'vitest/config';
import { catalogues } from './build/messages/plugin.ts';
import { scriptText } from './build/script-text.ts';

export default defineConfig({
  plugins: [scriptText(), catalogues()],
  test: {
    include: ['src-*/**/*.test.ts', 'build/**/*.test.ts', 'fixtures/*.test.ts'],
    testTimeout: 60_000,
    maxWorkers: '100%',
    // The core keeps no state in its modules, so a worker loads them once for all its files.
    isolate: false,
    unstubEnvs: true,
    unstubGlobals: true,
    restoreMocks: true,
    // The cache does not notice a change in a file that a `?script` import bundles.
    fsModuleCache: false,
  },
});
