/** A mutated image gives files or a finding, with bounded work. `NANDSCOPE_SEEDS=2000` tries more of them. */
import { expect, test } from 'vitest';
import { readEntry, survey } from '../../../core/files';
import { Random } from '../../../core/random';
import { memorySource } from '../../../core/source';
import { bareVolume } from '../../../core/volume';
import { mutate } from '../../support/mutate';
import { SAMPLES, writtenPieces } from './samples';
import { jffs2Nodes, sealJffs2, sealUbi, sealUbifs, ubifsNodes } from './writers';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 12);
const PIECE_BYTES = 64;
/** In sizes of the image, over all that is read from it. */
const MOST_READ = 400;

function readBounded(bytes: Uint8Array): number {
  const source = memorySource(bytes);
  let left = MOST_READ * (bytes.length + 65536);
  const read = (offset: number, into: Uint8Array) => {
    if ((left -= into.length + PIECE_BYTES) < 0) throw new Error('It reads without end.');
    source.read(offset, into);
  };
  const { fileSystems } = survey(bareVolume({ size: bytes.length, read }), { deleted: true });
  for (const { stored, entries } of fileSystems) {
    for (const entry of entries) {
      if (!/^\/$|^(\/(?!\.\.?(\/|$))[^/\0]+)+$/.test(entry.path))
        throw new Error(`The path ${entry.path} is not safe.`);
      let size = 0;
      const { verdict } = readEntry(
        stored,
        entry,
        (piece) => (size += typeof piece === 'number' ? piece : piece.length),
      );
      if (entry.type === 'file' && verdict !== 'damaged' && size !== entry.size)
        throw new Error(`${entry.path} has ${size} bytes.`);
    }
  }
  return fileSystems.length;
}

/** Views of all in `image` that has a CRC, each with the way to make it hold, so that mutations reach the parsers. */
function sealedParts(image: Buffer): [Buffer, (part: Buffer) => unknown][] {
  const headers = writtenPieces(image, 64).filter((at) => image.toString('latin1', at, at + 3) === 'UBI');
  const parts = (views: Buffer[], seal: (part: Buffer) => unknown) =>
    views.map((view): [Buffer, typeof seal] => [view, seal]);
  return [
    ...parts(ubifsNodes(image), sealUbifs),
    ...parts(jffs2Nodes(image), sealJffs2),
    ...parts(
      headers.map((at) => image.subarray(at, at + 64)),
      sealUbi,
    ),
  ];
}

test.each(Object.keys(SAMPLES))('%s', { timeout: 60_000 + 200 * SEEDS }, (name) => {
  const original = SAMPLES[name]();
  const image = Buffer.from(original);
  const sealed = sealedParts(image);
  // Metadata has many zeros, and files' bytes have few.
  const pieces = writtenPieces(image, PIECE_BYTES).map((at) => image.subarray(at, at + PIECE_BYTES));
  const metadata = pieces.filter((piece) => piece.filter((byte) => byte === 0).length > 4);
  expect(readBounded(image)).toBeGreaterThan(0);

  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    image.set(original);
    for (let left = 1 + random.below(4); left > 0; left--) {
      const [part, seal] =
        sealed.length > 0 && random.below(4) > 0
          ? random.pick(sealed)
          : [random.pick(random.below(4) > 0 ? metadata : pieces) ?? pieces[0]];
      part.set(mutate(Uint8Array.from(part), random, Math.min(part.length, 128)));
      if (part.length >= (seal === sealJffs2 && part[2] !== 1 ? 68 : 0)) seal?.(part);
    }
    const cut = random.below(8) === 0 ? random.below(image.length) : image.length;
    try {
      readBounded(image.subarray(0, cut));
    } catch (error) {
      throw new Error(`Seed ${seed} fails.`, { cause: error });
    }
  }
});
