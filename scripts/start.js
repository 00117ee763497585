import { handOver } from '../bin/runtime.js';
import { PROGRAM, sampleLaunch } from './sample-launch.js';

handOver([PROGRAM, ...(await sampleLaunch(process.argv.slice(2)))]);
