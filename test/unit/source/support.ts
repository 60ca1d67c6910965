import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readBytes } from '../../../core/source';
import { openSource, prepareDump, type DumpSpec, type PrepareOptions } from '../../../electron/engine/source';

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'nandscope-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function fileOf(content: Uint8Array | string, name = 'dump.bin'): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export async function open(spec: DumpSpec, options?: PrepareOptions) {
  const prepared = await prepareDump(spec, options);
  const source = openSource(structuredClone(prepared.dump.plan));
  onTestFinished(() => {
    source.close();
    prepared.dispose();
  });
  const holds = (bytes: Uint8Array) => Buffer.from(readBytes(source, 0, source.size)).equals(bytes);
  return { prepared, dump: prepared.dump, source, holds };
}
