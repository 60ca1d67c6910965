import { buildDist } from '../dist';
import { setUpTests } from '../setup';

await buildDist();
const obstacle = setUpTests();
if (obstacle) {
  console.error(`The command line is ready, but the window cannot open: ${obstacle}.`);
  process.exitCode = 2;
}
