/** The shape of a config as it crosses IPC. Whether it makes sense is for the layout checks to say. */
import { z } from 'zod';
import { rawPageSize } from '../../../core/layout/layout';
import type { Config, HammingBit, Layout } from '../../../core/layout/model';
import { LIMITS } from '../../../core/limits';

const int = z.int();
const name = z.string().max(LIMITS.configBytes);
const ints = z.array(int).max(LIMITS.configBytes);
const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).max(LIMITS.rangesPerLayout);

export const bytes = (most: number) => z.instanceof(Uint8Array).refine(({ length }) => length <= most);

export const pageSizes = z.strictObject({
  pageSize: int.min(1).max(LIMITS.rawPageSize),
  oobSize: int.min(0).max(LIMITS.rawPageSize),
});

export const geometry = pageSizes
  .extend({ pagesPerBlock: int.min(1).max(LIMITS.pagesPerBlock) })
  .refine((sizes) => rawPageSize(sizes) <= LIMITS.rawPageSize);

const range = z.strictObject({ start: int, end: int });
const ranges = listOf(range);
const bitOrder = z.enum(['msb', 'lsb', 'nibble']);
const symbolOrder = z.enum(['highest-first', 'lowest-first']);
const hammingBit = z.custom<HammingBit>((bit) => typeof bit === 'string' && /^([sc]\d+|-)$/.test(bit));

const code = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('bch'), t: int, poly: int }),
  z.strictObject({
    kind: z.literal('rs'),
    t: int,
    poly: int,
    firstRoot: int,
    dataOrder: symbolOrder,
    slotOrder: symbolOrder,
    packing: z.enum(['little-endian', 'big-endian']),
  }),
  z.strictObject({ kind: z.literal('hamming'), step: int, bits: listOf(hammingBit) }),
]);

const codeword = z.strictObject({
  message: listOf(z.union([range, z.strictObject({ fill: int, bytes: int })])),
  parity: ranges,
  code: code.optional(),
});

const scrambler = z.strictObject({
  key: z.discriminatedUnion('kind', [
    z.strictObject({
      kind: z.literal('lfsr'),
      width: int,
      taps: int,
      warmUp: int,
      stepsPerByte: int,
      reverseBits: z.boolean(),
      seeds: ints,
    }),
    z.strictObject({
      kind: z.literal('table'),
      bytes: bytes(LIMITS.scramblerKeyBytes),
      rowLength: int,
      file: name.optional(),
    }),
  ]),
  streams: listOf(ranges),
  exempt: ranges,
  stage: z.enum(['before-ecc', 'after-ecc']),
});

const badBlockTable = z.strictObject({
  mainSignature: name,
  mirrorSignature: name,
  signatureIn: z.enum(['page', 'data']),
  signatureOffset: int,
  versionOffset: int,
  tableOffset: int,
  blocks: int,
});

export const layout = z.strictObject({
  name,
  geometry,
  code: code.optional(),
  codewords: listOf(codeword),
  messageOrder: bitOrder,
  parityOrder: bitOrder,
  invertMessage: z.boolean(),
  invertParity: z.boolean(),
  parityShift: int,
  parityMask: z.union([z.enum(['none', 'erased']), ints]),
  user: ranges,
  spare: ranges,
  swaps: listOf(z.tuple([int, int])),
  scrambler: scrambler.optional(),
  erasedThreshold: int.optional(),
  erasedIgnores: ranges,
  marker: z.strictObject({ offset: int, width: int, pages: ints, minOnes: int }).optional(),
  badBlockTable: badBlockTable.optional(),
  etfs: z.strictObject({ fid: range, cluster: range, nclusters: range, sequence: range }).optional(),
  strict: z.boolean(),
} satisfies Record<keyof Layout, z.ZodType>);

export const form = z.strictObject({
  skip: int.min(0).optional(),
  trailer: int.min(0).optional(),
  swap: z.literal([16, 32]).optional(),
});

export const config = z.strictObject({
  layouts: listOf(layout),
  partitions: listOf(z.strictObject({ name, startBlock: int, endBlock: int, layout: name })),
  form: form.optional(),
  blockOverrides: z.strictObject({ bad: ints, good: ints }).optional(),
} satisfies Record<keyof Config, z.ZodType>);
