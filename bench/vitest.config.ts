import { defineConfig } from 'vitest/config';
import { scriptText } from '../build/script-text.ts';

export default defineConfig({
  plugins: [scriptText()],
  test: { include: ['bench/*.bench.ts'], testTimeout: 600_000, fileParallelism: false, disableConsoleIntercept: true },
});
