import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import type { Config, Layout } from '../../../core/layout/model';
import { Random } from '../../../core/random';
import { SAMPLE_LAYOUT } from '../../../core/sample';
import { TestEngine } from '../../support/engine';

const PAGES_PER_BLOCK = 4;
export const [PAGE, RAW] = [2048, 2112];
export const [BLOCK, RAW_BLOCK] = [PAGE * PAGES_PER_BLOCK, RAW * PAGES_PER_BLOCK];

/** BCH-8 over four steps of 512 bytes, with a marker at byte 2048 and short blocks. */
export const LAYOUT: Layout = {
  ...SAMPLE_LAYOUT,
  name: 'main',
  geometry: { ...SAMPLE_LAYOUT.geometry, pagesPerBlock: PAGES_PER_BLOCK },
};

export function configOf(partitions: Record<string, number[]> = { all: [0, -1] }, layout = LAYOUT): Config {
  return {
    layouts: [layout],
    partitions: Object.entries(partitions).map(([name, [startBlock, endBlock]]) => ({
      name,
      startBlock,
      endBlock,
      layout: layout.name,
    })),
  };
}

export function makeChip(blocks: number, layout = LAYOUT) {
  const user = Buffer.from(new Random(blocks).bytes(blocks * BLOCK));
  const raw = Buffer.from(new Encoder(layout).encode(user, 0));
  return { user, raw };
}

/** Several slices long. It repeats, since encoding it all would take most of a test's time. */
export function makeLargeChip() {
  const { user, raw } = makeChip(101);
  return { user: Buffer.concat(Array(30).fill(user)), raw: Buffer.concat(Array(30).fill(raw)) };
}

export function flip(raw: Uint8Array, page: number, codeword: number, bits: number) {
  for (let i = 0; i < bits; i++) raw[page * RAW + codeword * 512 + 7 * i] ^= 0x10;
}

export const ruin = (raw: Uint8Array, page: number, codeword: number) => flip(raw, page, codeword, 40);
export const markBad = (raw: Uint8Array, block: number) => (raw[block * RAW_BLOCK + PAGE] = 0);
export const sha256 = (bytes: Uint8Array | string) => createHash('sha256').update(bytes).digest('hex');

export class Folder {
  readonly root = mkdtempSync(join(tmpdir(), 'nandscope-test-'));
  path = (...names: string[]) => join(this.root, ...names);
  list = (...names: string[]) => readdirSync(this.path(...names)).sort();
  read = (...names: string[]) => readFileSync(this.path(...names));
  text = (...names: string[]) => this.read(...names).toString();
  json = (...names: string[]) => JSON.parse(this.text(...names));
  /** Comparing hashes is far quicker than comparing megabytes. */
  hash = (...names: string[]) => sha256(this.read(...names));

  write(name: string, content: Uint8Array | string) {
    writeFileSync(this.path(name), content);
    return this.path(name);
  }
}

interface Fixtures {
  folder: Folder;
  engine: TestEngine;
  open: (raw: Uint8Array, name?: string) => ReturnType<TestEngine['openDump']>;
}

export const test = base.extend<Fixtures>({
  folder: async ({}, use) => {
    const folder = new Folder();
    await use(folder);
    rmSync(folder.root, { recursive: true });
  },
  engine: async ({}, use) => {
    const engine = new TestEngine({ threads: 2 });
    await use(engine);
    await engine.close();
  },
  open: ({ engine, folder }, use) =>
    use((raw, name = 'dump.bin') => engine.openDump({ paths: [folder.write(name, raw)] })),
});
