/** Runs the usual commands on a tiny dump, and saves the bytecode of all that they reached to the file that is named. */
import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Random } from '../core/random';
import { loadProgram } from '../electron/start/load';

const PRESET = '-c linux_bch --page 2048 --oob 64 --ecc bch8';
const COMMANDS = [
  `encode data.bin ${PRESET} -o dump.bin`,
  `export dump.bin ${PRESET} -o out`,
  'scan dump.bin -c out/report.toml',
];

const cache = process.argv[2];
const { program, script } = loadProgram(pathToFileURL(cache));
const { runCli } = await program.cli();
const folder = mkdtempSync(join(tmpdir(), 'nandscope-build-'));
process.chdir(folder);
writeFileSync('data.bin', new Random(1).bytes(64 * 2048));
for (const command of COMMANDS) await runCli(command.split(' '));
process.chdir(tmpdir());
rmSync(folder, { recursive: true });

const partial = `${cache}.${process.pid}.partial`;
writeFileSync(partial, script.createCachedData());
renameSync(partial, cache);
