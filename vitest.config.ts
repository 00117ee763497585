import { defineConfig } from 'vitest/config';
import { scriptText } from './build/script-text.ts';

export default defineConfig({
  plugins: [scriptText()],
  // The cache does not notice a change in a file that a `?script` import bundles.
  test: { fsModuleCache: false, include: ['src-*/**/*.test.ts'], testTimeout: 60_000, maxWorkers: '100%' },
});
