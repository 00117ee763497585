import { defineConfig } from 'vitest/config';
import { scriptText } from './build/script-text.ts';

export default defineConfig({
  plugins: [scriptText()],
  test: { include: ['src-*/**/*.test.ts'], testTimeout: 60_000 },
});
