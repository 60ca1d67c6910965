import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Decoder } from '../../../core/ecc/decoder';
import { addCounts, countVerdicts, emptyCounts } from '../../../core/ecc/verdict';
import { rawPageSize } from '../../../core/layout/layout';
import { openSource, prepareDump } from '../../../electron/engine/source';
import { resolvePreset } from '../../../presets';
import { plainLayout } from '../../support/layouts';
import { mediansInTurns, megabytesPerSecond, MiB, milliseconds, type Suite } from '../harness';
import { buildPeer } from '../peer';
import { light, worn, wornPages } from '../workloads';

const bch = (t, poly, options?) => plainLayout({ kind: 'bch', t, poly }, options);
const preset = (name, pageSize, oobSize, parameters?) =>
  resolvePreset(name, { pageSize, oobSize, ...parameters }).layouts[0];

const BCH8 = bch(8, 0x201b);
const BCH4 = bch(4, 0x201b);
const BCH24 = bch(24, 0x402b, { pageSize: 4096, oobSize: 224, step: 1024 });
const BCH60 = bch(60, 0x402b, { pageSize: 8192, oobSize: 1024, step: 1024 });

/** `written` is the layout that the dump was written with, where that is not the one it is read with. */
const AGAINST_PEER = [
  { work: 'BCH-8, light', layout: BCH8, flips: light, target: 3 },
  { work: 'BCH-8, worn', layout: BCH8, flips: worn, target: 1.5 },
  { work: 'BCH-4, light', layout: BCH4, flips: light, target: 1 },
  { work: 'BCH-4, worn', layout: BCH4, flips: worn, target: 1 },
  { work: 'BCH-24 over 1 KiB, 4K pages, light', layout: BCH24, flips: light, target: 1 },
  { work: 'BCH-24 over 1 KiB, 4K pages, worn', layout: BCH24, flips: worn, target: 1 },
  { work: 'BCH-60 over 1 KiB, 8K pages, light', layout: BCH60, flips: light, target: 1.5 },
  { work: 'BCH-60 over 1 KiB, 8K pages, worn', layout: BCH60, flips: worn, target: 1, share: 0.25 },
  { work: 'BCH-8, wrong layout', layout: BCH8, written: bch(8, 0x25af), flips: light, target: 2 },
  { work: 'Erased pages', layout: BCH8, target: 1.2 },
];

const SCRAMBLED = preset('sunxi_nand', 4096, 224, { ecc: 'bch24', variant: 'scrambled' });
const FLIPPED = { messageOrder: 'lsb', parityOrder: 'lsb', invertMessage: true, invertParity: true };

/** Each beside the plain layout of the same code and page size. */
const AGAINST_PLAIN = [
  {
    work: 'Qualcomm BCH-8, split ranges',
    layout: preset('qcom_nandc', 2048, 128, { ecc: 'bch8' }),
    plain: bch(8, 0x201b, { oobSize: 128 }),
    target: 0.85,
  },
  { work: 'BCH-8, reversed and inverted', layout: { ...BCH8, ...FLIPPED }, plain: BCH8, target: 0.85 },
  { work: 'BCH-24, scrambled', layout: SCRAMBLED, plain: BCH24, target: 0.5 },
  {
    work: 'BCH-4, parity from mid-byte',
    layout: preset('brcmnand', 2048, 64, { ecc: 'bch4', variant: 'v4' }),
    plain: BCH4,
    target: 0.5,
  },
  {
    work: 'BCH-18, all bit-packed',
    layout: preset('imx_gpmi', 2048, 128, { ecc: 'bch18' }),
    plain: bch(18, 0x201b, { oobSize: 128 }),
    target: 0.5,
  },
];

const OTHER_CODES = [
  { work: 'Hamming over 256 bytes', layout: preset('linux_hamming', 2048, 64), target: 500 },
  { work: 'Reed-Solomon, 4 symbols', layout: preset('qcom_nandc', 2048, 64, { ecc: 'rs4' }), target: 500 },
];

/** What one worker does in a scan, from opening the file to the counts. Without `decode`, it only reads. */
function scan(dump, layout, decode = true) {
  const source = openSource(dump.plan);
  const decoder = new Decoder(layout);
  const size = rawPageSize(layout.geometry);
  const counts = emptyCounts();
  for (let page = 0; page < dump.size / size; page += decoder.batchPages) {
    const pages = decoder.stage(Math.min(decoder.batchPages, dump.size / size - page));
    source.read(page * size, pages);
    if (decode) addCounts(counts, countVerdicts(decoder.decode(pages, page)));
  }
  source.close();
  return counts;
}

function expectEqual(what, actual, expected) {
  if (actual !== expected) throw new Error(`${what}: ${actual} instead of ${expected}`);
}

export default {
  description: "one thread's decoding speed, beside Linux's lib/bch.c",
  async run({ quick, folder, log }) {
    const peer = buildPeer();
    const rounds = quick ? 3 : 9;
    const bytes = (quick ? 16 : 128) * MiB;

    async function writeDump(name, { layout, written = layout, flips, share = 1 }) {
      const size = rawPageSize(layout.geometry);
      const pages = flips
        ? wornPages(written, bytes * share, flips)
        : { raw: new Uint8Array(bytes - (bytes % size)).fill(0xff), flips: 0 };
      const path = join(folder, name);
      rmSync(path, { force: true });
      writeFileSync(path, pages.raw, { flush: true });
      const { dump } = await prepareDump({ paths: [path] });
      const counts = scan(dump, layout);
      if (written === layout) expectEqual('Corrected bits', counts.correctedBits, pages.flips);
      const speed = async (decode?) =>
        megabytesPerSecond(dump.size, await milliseconds(() => scan(dump, layout, decode)));
      return { path, size: dump.size, counts, decode: () => speed(), read: () => speed(false) };
    }
    const readShare = ({ ours, read }) => ({ '% of read speed': Math.round((100 * ours) / read) });

    const peerRows = [];
    const notes = [];
    for (const row of AGAINST_PEER) {
      log(row.work);
      const { path, size, counts, decode, read } = await writeDump('dump', row);
      const verified = peer(path, row.layout, true);
      expectEqual("The peer's corrected bits", verified.correctedBits, counts.correctedBits);
      expectEqual("The peer's failures", verified.uncorrectable, counts.codewords.uncorrectable);
      if (verified.falseCorrections > 0) {
        notes.push(
          `${row.work}: for ${verified.falseCorrections} of ${verified.uncorrectable} hopeless codewords, lib/bch.c ` +
            'offered a correction that does not give a codeword. They count as failures on both sides.',
        );
      }
      const theirs = () => megabytesPerSecond(size, peer(path, row.layout).ms);
      const speeds = await mediansInTurns(rounds, { ours: decode, theirs, read });
      const ratio = speeds.ours / speeds.theirs;
      const met = row.target === undefined ? undefined : ratio >= row.target;
      peerRows.push({
        work: row.work,
        'MB/s': speeds.ours,
        'lib/bch MB/s': speeds.theirs,
        ratio,
        target: row.target,
        met,
        ...readShare(speeds),
      });
    }

    const plainRows = [];
    for (const { work, layout, plain, target } of AGAINST_PLAIN) {
      log(work);
      const { decode, read } = await writeDump('dump', { layout, flips: light });
      const reference = await writeDump('plain', { layout: plain, flips: light });
      const speeds = await mediansInTurns(rounds, { ours: decode, plain: reference.decode, read });
      const ratio = speeds.ours / speeds.plain;
      plainRows.push({
        work,
        'MB/s': speeds.ours,
        'plain MB/s': speeds.plain,
        ratio,
        target,
        met: ratio >= target,
        ...readShare(speeds),
      });
    }

    const otherRows = [];
    for (const { work, layout, target } of OTHER_CODES) {
      log(work);
      const { decode, read } = await writeDump('dump', { layout, flips: light });
      const speeds = await mediansInTurns(rounds, { ours: decode, read });
      otherRows.push({ work, 'MB/s': speeds.ours, target, met: speeds.ours >= target, ...readShare(speeds) });
    }

    return [
      { title: "One thread, against Linux's lib/bch.c", rows: peerRows, notes },
      { title: 'What a layout costs, with light wear', rows: plainRows },
      { title: 'Other codes, with light wear', rows: otherRows },
    ];
  },
} satisfies Suite;
