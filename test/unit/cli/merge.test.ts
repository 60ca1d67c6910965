import { expect } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { Random } from '../../../core/random';
import { printPages } from '../capture/printers';
import { LAYOUT, makeChip, makeLargeChip, markBad, RAW, ruin, sha256 } from '../engine/support';
import { codesOf, test } from './support';

const { raw: truth } = makeChip(4);

/** A read with that many flips in the first codeword of some pages, none of which another `read` shares. */
function readWith(read: number, flips: Record<number, number>, chip = truth) {
  const raw = Buffer.from(chip);
  for (const [page, count] of Object.entries(flips)) {
    for (let i = 0; i < count; i++) raw[Number(page) * RAW + 3 * i + read] ^= 1 << (i % 8);
  }
  return raw;
}

const write = (folder, ...reads) =>
  reads.map((raw, i) => (folder.write(`r${i + 1}`, raw), `r${i + 1}`)).join(' ');

test('takes each codeword from a read or the vote, and lists which', async ({ json, folder }) => {
  const reads = write(
    folder,
    readWith(0, { 1: 30, 2: 30 }),
    readWith(1, { 1: 30, 2: 30 }),
    readWith(2, { 1: 2, 2: 30 }),
  );
  const result = await json(`merge ${reads} -c layout.toml -o merged --sources sources.csv`);
  expect(folder.hash('merged')).toBe(sha256(truth));
  expect(result).toMatchObject({
    reads: [{ supplied: 62, wrongBits: 60 }, { supplied: 0 }, { supplied: 1, wrongBits: 32 }],
    codewords: { fromReads: 63, byVote: 1, lost: 0 },
    warnings: [],
  });
  expect(folder.text('sources.csv')).toMatch(
    /^block,page,codeword,source\n[^]*^0,1,0,read3\n[^]*^0,2,0,vote\n/m,
  );
});

test('flips disputed bits, and exits 1 for what stays lost outside a bad block', async ({
  run,
  json,
  folder,
}) => {
  const chip = Buffer.from(truth);
  [6, 13].forEach((page) => ruin(chip, page, 2));
  markBad(chip, 3);
  const reads = write(folder, readWith(0, { 1: 10 }, chip), readWith(1, { 1: 10 }, chip));
  expect(await json(`merge ${reads} -c layout.toml -o merged`, 1)).toMatchObject({
    codewords: { byFlipping: 1, lost: 1, badBlockFailures: 1 },
    failures: [{ kind: 'lost', block: 1, page: 6, codeword: 2, offset: 6 * RAW + 1024 }],
  });
  expect(folder.hash('merged')).toBe(sha256(chip));
  expect((await run(`merge ${reads} -c layout.toml -o again`)).stdout).toMatch(/^still lost +1$/m);
});

test('votes on request, to the last byte, and fails on ties', async ({ json, folder }) => {
  const chip = Buffer.concat([truth, Buffer.from('odd tail')]);
  const reads = [0, 1, 2].map((read) => readWith(read, { 0: 50, 16: 2 }, chip));
  expect((await json(`merge ${write(folder, ...reads)} --vote -o voted`)).warnings).toEqual([]);
  expect(folder.hash('voted')).toBe(sha256(chip));
  expect(codesOf(await json('merge r1 r2 --vote -o tied', 1))).toEqual(['tied-bits']);
});

test('uses a short read as far as it goes, on any number of threads', async ({ json, folder }) => {
  const { raw } = makeLargeChip();
  const reads = write(
    folder,
    readWith(0, { 5: 30 }, raw).subarray(0, 6000 * RAW + 9),
    readWith(1, { 5999: 30, 9000: 3 }, raw),
  );
  const result = await json(`merge ${reads} -c layout.toml -o merged --threads 3`);
  expect([codesOf(result), folder.hash('merged')]).toEqual([['different-sizes'], sha256(raw)]);
  expect(result.reads.map(({ supplied }) => supplied)).toEqual([
    4 * 6000 - 1,
    4 * (raw.length / RAW - 6000) + 1,
  ]);
});

test('fills the holes of one capture from another, and loses what both lack', async ({ json, folder }) => {
  const without = (...lines) =>
    printPages('nanddump -p', truth, LAYOUT.geometry)
      .flat()
      .filter((_, line) => !lines.includes(line))
      .join('\n');
  await json(`merge ${write(folder, without(10, 11, 12), without(15, 16, 17))} -c layout.toml -o merged`);
  expect(folder.hash('merged')).toBe(sha256(truth));
  const { failures } = await json(
    `merge ${write(folder, without(40), without(40))} -c layout.toml -o holed`,
    1,
  );
  expect(failures).toMatchObject([{ page: 0, codeword: 1 }]);
});

test('names a flaky data line', async ({ json, folder }) => {
  const flaky = Buffer.from(truth);
  const random = new Random(1);
  for (let i = 0; i < 200; i++) flaky[random.below(flaky.length)] ^= 1 << 5;
  const result = await json(`merge ${write(folder, truth, flaky, truth)} -c layout.toml -o merged`);
  expect([codesOf(result), result.flakyLines]).toMatchObject([['flaky-line'], [{ read: 1, line: 5 }]]);
});

test.for([
  [' -c layout.toml', 1],
  [' --vote', 1],
] as const)('warns of another chip%s', async ([config, status], { json, folder }) => {
  const reads = write(folder, truth, makeChip(5).raw.subarray(0, truth.length));
  expect(codesOf(await json(`merge ${reads}${config} -o merged`, status))).toContain('different-chips');
});

test('warns of a read that differs in one valid codeword, even where it is outvoted', async ({
  json,
  folder,
}) => {
  const { user } = makeChip(4);
  user[5000] ^= 1;
  const sibling = new Encoder(LAYOUT).encode(user, 0);
  const { warnings } = await json(`merge ${write(folder, sibling, truth, truth)} -c layout.toml -o merged`);
  expect(warnings).toMatchObject([
    { code: 'different-chips', message: expect.stringMatching(/r1 holds .* 1 codeword,/) },
  ]);
  expect(folder.hash('merged')).toBe(sha256(truth));
});
