import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { hasShared, SHARED } from '../../build/testing/shared';

export { hasShared };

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
