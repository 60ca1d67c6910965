import { Command } from 'commander';
import { buildDist } from '../dist';
import { setUpTests } from '../setup';
import { setUpWine } from '../setup/wine';
import { whyNoMounting } from '../testing/mounting';
import { hasShared } from '../testing/shared';
import { canShowWindows, runPlaywright, runVitest, type Tally } from '../testing/suites';

const program = new Command('npm test --')
  .argument('[filter...]', 'run only the test files whose path holds this')
  .option('--unit', 'run the unit tests')
  .option('--e2e', 'run the tests in real Electron')
  .option('--package', 'build the packages, install them and test them')
  .option('--windows', 'run the command line under Wine, which this installs')
  .option('--complete', 'fail if the samples in ../shared or a window cannot be had')
  .addHelpText('after', '\nWith no suite named, the unit tests and those in Electron run.')
  .parse();
const { complete, ...named } =
  program.opts<Partial<Record<'unit' | 'e2e' | 'package' | 'windows' | 'complete', true>>>();
const suites: typeof named = Object.keys(named).length > 0 ? named : { unit: true, e2e: true };

await buildDist();
const windowObstacle = setUpTests() ?? (canShowWindows() ? undefined : 'there is no display');
const wineObstacle = suites.windows && setUpWine();

const tallies: Tally[] = [];
if (suites.unit) tallies.push(runVitest('unit', program.args));
if (suites.e2e && !windowObstacle) tallies.push(runPlaywright(program.args));
if (suites.package) tallies.push(runVitest('package', program.args));
if (suites.windows && !wineObstacle) tallies.push(runVitest('windows', program.args));

const gaps = [
  !hasShared && 'the tests on samples that others wrote, since ../shared is missing',
  windowObstacle && (suites.e2e || suites.package) && `the tests in real Electron, since ${windowObstacle}`,
  wineObstacle && `the tests under Wine, since ${wineObstacle}`,
].filter(Boolean);
const mountObstacle = whyNoMounting();
const total = (key: keyof Tally) => tallies.reduce((sum, tally) => sum + tally[key], 0);
const failed = total('failed') + (complete ? gaps.length : 0);

console.log();
for (const gap of gaps) console.log(`${complete ? 'FAILED to run' : 'SKIPPED'} ${gap}.`);
if (mountObstacle) console.log(`SKIPPED the tests through a real mount. ${mountObstacle}`);
if (total('skipped') > 0) console.log(`${total('skipped')} skipped`);
console.log(`${total('passed')} passed, ${failed} failed`);
process.exitCode = failed > 0 || total('passed') === 0 ? 1 : 0;
