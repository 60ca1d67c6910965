/** Small chips whose content has checksums: a JFFS2 of random files, under one of several codes. */
import { Encoder } from '../../core/ecc/encoder';
import { outputPageSize, rawPageSize } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { Random } from '../../core/random';
import { Jffs2Writer } from '../../core/sample/jffs2';
import { resolvePreset } from '../../presets';

const GEOMETRY = { pageSize: 2048, oobSize: 64, pagesPerBlock: 32 };

export const presetConfig = (name: string, ecc?: string) => resolvePreset(name, { ...GEOMETRY, ecc });

/** `content` from the start of a chip, and erased pages to the end of a block. */
export function chipHolding(config: Config, content: Uint8Array) {
  const [layout] = config.layouts;
  const blockSize = outputPageSize(layout) * layout.geometry.pagesPerBlock;
  const user = Buffer.alloc(Math.ceil(content.length / blockSize) * blockSize, 0xff);
  user.set(content);
  const raw = Buffer.from(new Encoder(layout).encode(user, 0));
  return { config, layout, user, raw, rawPage: rawPageSize(layout.geometry) };
}

export function jffs2Chip(config: Config, sizes = [30_000, 200, 60_000, 9000], seed = 1) {
  const [random, writer] = [new Random(seed), new Jffs2Writer(1_600_000_000)];
  const files = Object.fromEntries(
    sizes.map((size, i) => [`/dir/file${i}`, Buffer.from(random.bytes(size))]),
  );
  for (const [path, bytes] of Object.entries(files)) writer.write(path, bytes);
  const [layout] = config.layouts;
  return {
    ...chipHolding(config, writer.image(outputPageSize(layout) * layout.geometry.pagesPerBlock)),
    files,
  };
}

/** Flips `count` different bits among `length` bytes. */
export function flipAmong(
  raw: Uint8Array,
  random: Random,
  start: number,
  length: number,
  count: number,
): void {
  const bits = new Set<number>();
  while (bits.size < count) bits.add(random.below(8 * length));
  for (const bit of bits) raw[start + (bit >> 3)] ^= 1 << (bit & 7);
}
