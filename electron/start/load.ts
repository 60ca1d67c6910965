/**
 * Parsing the program would take longer than a small job, in the main thread and again in each worker. So the build
 * keeps V8's bytecode of it. Under any other Node, the program is simply parsed.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import type * as Program from './program';

export const PROGRAM_FILE = 'program.js';

/** V8 checks only a source's length, so the cache is named after the hash in the program's first line. */
export function cacheFileOf(source: string): string {
  return `program-${/\w+/.exec(source)?.[0]}-${process.versions.v8}.cache`;
}

/** `base` is the URL of any file in dist/. */
export function loadProgram(base: string | URL): { program: typeof Program; script: Script } {
  const url = new URL(PROGRAM_FILE, base);
  const source = readFileSync(url, 'latin1');
  const cache = new URL(cacheFileOf(source), base);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(source, { filename: fileURLToPath(url), cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(url), url.href);
  return { program: module.exports as typeof Program, script };
}
