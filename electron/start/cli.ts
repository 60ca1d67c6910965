#!/usr/bin/env node
import { loadProgram } from './load';

const { runCli } = await loadProgram(import.meta.url).program.cli();
process.exitCode = await runCli(process.argv.slice(2));
