// npm runs this after it has installed the checkout's packages, and before it packs or links the checkout.
import { existsSync } from 'node:fs';
import { fail, inCheckout, run } from './checkout.js';

const hasPackages = existsSync(inCheckout('node_modules', 'electron-vite'));
// npm sets the second while it prepares a git dependency. In a global install, it then links its temporary clone over
// the folder that it is filling, so nothing that is built here would last.
if (!hasPackages && process.env.npm_config_global === 'true' && process.env._PACOTE_NO_PREPARE_)
  fail('npm cannot install globally from git in one step. Run "npm pack URL", and install the file that it makes.');
if (!run(process.execPath, [inCheckout('scripts', hasPackages ? 'build.js' : 'set-up.js')])) process.exit(1);
