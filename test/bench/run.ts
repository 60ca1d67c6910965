import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem, type } from 'node:os';
import { basename, join } from 'node:path';
import { Argument, Command } from 'commander';
import { GiB, type Suite, type Table } from './harness';
import { markdownTable } from './markdown';

const names = readdirSync(join(import.meta.dirname, 'suites'))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => basename(file, '.ts'));

const command = new Command('npm run bench --')
  .addArgument(new Argument('[suites...]', 'the suites to run (default: all)').choices(names))
  .option('--quick', 'smaller inputs and fewer rounds')
  .option('--json', 'print one JSON document instead of tables')
  .parse();
const { quick = false, json = false } = command.opts();

const machine = {
  cpu: cpus()[0]?.model.trim(),
  cores: availableParallelism(),
  memoryGiB: Math.round(totalmem() / GiB),
  system: type(),
  node: process.version,
};

async function runSuite(name: string): Promise<{ tables: Table[]; error?: string }> {
  const suite: Suite = (await import(`./suites/${name}.ts`)).default;
  const folder = mkdtempSync(join(tmpdir(), 'nandscope-bench-'));
  console.error(`${name}: ${suite.description}`);
  try {
    return { tables: await suite.run({ quick, folder, log: (line) => console.error(`  ${line}`) }) };
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    return { tables: [], error: String(error) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (!json) {
  console.log(
    `${machine.cpu}, ${machine.cores} cores, ${machine.memoryGiB} GiB, ${machine.system}, Node ${machine.node}\n`,
  );
}
const suites = [];
for (const name of command.args.length > 0 ? command.args : names) {
  const result = await runSuite(name);
  suites.push({ name, ...result });
  if (!json) for (const table of result.tables) console.log(`${markdownTable(table)}\n`);
}
if (json) console.log(JSON.stringify({ machine, quick, suites }, null, 2));
