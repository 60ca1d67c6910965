#!/usr/bin/env node
import { loadProgram } from './load';

const { runCli } = await loadProgram(import.meta.url).program.cli();
// Left to end by itself, Node would wait for code that V8 is still optimising.
process.exit(await runCli(process.argv.slice(2)));
