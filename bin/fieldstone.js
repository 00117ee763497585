#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { followParent, handOver, suitableNode } from './runtime.js';

const program = new URL('../out/main/cli.cjs', import.meta.url);

if (!existsSync(program)) {
  console.error('Fieldstone is not built yet. Run "npm install" in its folder.');
  process.exitCode = 1;
} else if (suitableNode() === process.execPath) {
  followParent();
  // V8 would take the short-lived objects of an import's batches for lasting ones, which costs it a tenth more CPU.
  setFlagsFromString('--no-allocation-site-pretenuring');
  module.enableCompileCache();
  module.createRequire(import.meta.url)(fileURLToPath(program));
} else {
  handOver([fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
}
