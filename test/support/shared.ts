import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** Samples that others wrote. They lie beside the checkout, and suites that need them skip without them. */
export const SHARED = resolve(import.meta.dirname, '../../../shared');
export const hasShared = existsSync(join(SHARED, 'corpus'));

export const sharedPath = (...parts: string[]) => join(SHARED, ...parts);
export const sharedNames = (folder: string) => (hasShared ? readdirSync(sharedPath(folder)).sort() : []);
export const sharedBytes = (...parts: string[]) => new Uint8Array(readFileSync(sharedPath(...parts)));
export const sharedJson = (...parts: string[]) => JSON.parse(readFileSync(sharedPath(...parts), 'utf8'));

export function corpusSample(name: string) {
  return {
    info: sharedJson('corpus', name, 'sample.json'),
    raw: sharedBytes('corpus', name, 'raw.bin'),
    expected: sharedBytes('corpus', name, 'expected.bin'),
  };
}

export function chipDump(name: string) {
  return {
    info: sharedJson('dumps', name, 'expected.json'),
    raw: new Uint8Array(gunzipSync(sharedBytes('dumps', name, 'raw.bin.gz'))),
  };
}
