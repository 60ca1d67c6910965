/** Whether a bad block is kept or skipped when the user does not say. */
import { crc32 } from 'node:zlib';
import { expect } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { Random } from '../../../core/random';
import { BLOCK, configOf, LAYOUT, markBad, test } from '../engine/support';
import { words } from '../formats/support';

const DATA = new Random(1).bytes(3 * BLOCK);
const HEADER = Buffer.concat([
  words(0x27051956, 0, 0, DATA.length, 0, 0, crc32(DATA), 0x05020200).swap32(),
  Buffer.alloc(32),
]);
HEADER.writeUInt32BE(crc32(HEADER), 4);
const IMAGE = Buffer.concat([HEADER, DATA]);
const ROUND_IT = Buffer.concat([IMAGE.subarray(0, BLOCK), Buffer.alloc(BLOCK, 0xff), IMAGE.subarray(BLOCK)]);
const [PARTITION, UNDIVIDED] = [{ kernel: [0, 7], rest: [8, 63] }, { all: [0, -1] }];

test.for([
  ['an image that was written round it', ROUND_IT, UNDIVIDED, 'skip', 'checksums'],
  ['an image that runs through it', IMAGE, PARTITION, 'keep', 'checksums'],
  ['unknown content in a partition', ROUND_IT.subarray(64), PARTITION, 'skip', 'default'],
  ['unknown content on an undivided chip', ROUND_IT.subarray(64), UNDIVIDED, 'keep', 'default'],
] as const)('%s', async ([, content, partitions, scheme, reason], { engine, open, folder }) => {
  const user = Buffer.alloc(64 * BLOCK, 0xff);
  user.set(content);
  const raw = new Encoder(LAYOUT).encode(user, 0);
  markBad(raw, 1);
  const result = await engine.export(await open(raw), {
    config: configOf(partitions),
    directory: folder.path('out'),
  });
  expect(folder.json('out', 'report.json').partitions[0].blockMap).toMatchObject({ scheme, reason });
  const written = folder.read('out', result.partitions[0].output.file);
  expect(written.subarray(0, IMAGE.length).equals(IMAGE)).toBe(reason === 'checksums');
});
