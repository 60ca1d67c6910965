/**
 * Each controller's way to write a page, from its published description and not from our presets. P and O are
 * the main and spare bytes, S the bytes of a step, n the steps, and E the parity bytes of each.
 */
import { sunxiKey } from '../../../../presets/scramblers';
import { hammingParity, keystream, reedSolomonParity } from './codes';
import { bitsOf, span, type Bch, type Page } from './page';

export type Writer = (page: Page, data: Uint8Array) => void;

const degree = (poly) => Math.floor(Math.log2(poly));
const bytesFor = ({ poly, t }: Bch) => Math.ceil((degree(poly) * t) / 8);
const even = (count) => count + (count % 2);
const SEEDS = sunxiKey(128).seeds;

/** Contiguous data. `protect` gets each step's bytes, its number and the number of steps. */
const contiguous =
  (S: number, protect: (page: Page, step: number[], i: number, n: number) => void): Writer =>
  (page, data) => {
    page.bytes.set(data);
    for (let i = 0; i < page.P / S; i++) protect(page, span(i * S, S), i, page.P / S);
  };

const atEnd = ({ P, O }: Page, E, i, n) => span(P + O - n * E + i * E, E);

export const bchAtEnd = (S: number, code: Bch, E = bytesFor(code)) =>
  contiguous(S, (page, step, i, n) => page.bch(code, step, atEnd(page, E, i, n)));

export const omapBch = (code: Bch, start: number, pitch: number) =>
  contiguous(512, (page, step, i) => {
    const E = code.masked ? bytesFor(code) : pitch;
    page.bch(code, step, span(page.P + start + i * pitch, E));
  });

export const hamming = (S: number, order, spare: number[], encode = (bytes) => hammingParity(bytes, order)) =>
  contiguous(S, (page, step, i) => {
    const parity = spare.slice(3 * i, 3 * i + 3).map((offset) => page.P + offset);
    page.protect(1, encode, step, parity);
  });

export const reedSolomon = (variant, parityOf = (page, i, n) => atEnd(page, 10, i, n)) =>
  contiguous(512, (page, step, i, n) =>
    page.protect(4, (bytes) => reedSolomonParity(bytes, variant), step, parityOf(page, i, n)),
  );

export const davinciLegacy: Writer = (page, data) => {
  for (let i = 0; i < page.P / 512; i++) {
    page.put(span(528 * i, 512), data.subarray(512 * i));
    page.protect(
      4,
      (bytes) => reedSolomonParity(bytes, 'davinci'),
      span(528 * i, 512),
      span(528 * i + 518, 10),
    );
  }
};

export const qualcomm =
  (mode: 'bch4' | 'bch8' | 'rs4', { U = 516, w = 1, throughLinux = false } = {}): Writer =>
  (page, data) => {
    const { P } = page;
    const [n, C] = [P / 512, mode === 'bch8' ? 532 : 528];
    const E = { bch4: 6 + w, rs4: 10, bch8: 12 + w }[mode];
    const G = P - C * (n - 1);
    const messages = span(0, n).map((i) => [...span(C * i, G), ...span(C * i + G + w, U - G)]);
    const main = messages.flat().slice(0, P);
    page.put(main, data);
    messages.forEach((message, i) => {
      const parity = span(C * i + U + w, E);
      if (mode === 'rs4') page.protect(4, (bytes) => reedSolomonParity(bytes, 'qualcomm'), message, parity);
      else page.bch({ t: mode === 'bch8' ? 8 : 4, poly: 0x201b }, message, parity);
    });
    if (!throughLinux) return;
    const spare = span(0, n).flatMap((i) => [
      ...span(C * i + G, w),
      ...(i === n - 1 ? messages.flat().slice(P) : []),
      ...span(C * i + U + w, C - 516 - w),
    ]);
    page.rearrange([...main, ...spare]);
  };

/** A raw read by a kernel that cuts every page into codewords of C bytes, of which it takes 516 for data. */
export const cutByKernel =
  (writer: Writer, C: number): Writer =>
  (page, data) => {
    writer(page, data);
    const n = page.P / 512;
    const G = page.P - C * (n - 1);
    const [main, spare] = [[] as number[], [] as number[]];
    for (let i = 0; i < n; i++) {
      const size = i < n - 1 ? 516 : 516 - 4 * n;
      main.push(...span(C * i, G), ...span(C * i + G + 1, size - G));
      spare.push(C * i + G, ...span(C * i + size + 1, C - size - 1));
    }
    page.rearrange([...main, ...spare]);
  };

/** A driver that takes the chip to have O spare bytes. */
export const believing =
  (O: number, writer: Writer): Writer =>
  (page, data) => {
    const actual = page.O;
    Object.assign(page, { O });
    writer(page, data);
    Object.assign(page, { O: actual });
  };

/** Contiguous data. Step i's code covers the spare bytes `covered(i)` too, and its parity lies in `slot(i)`. */
export const slotted = (code: Bch, slot: (i) => number[], covered = (_i): number[] => [], padding = 0) =>
  contiguous(512, (page, step, i) => {
    const inPage = (offsets) => offsets.map((offset) => page.P + offset);
    const message = bitsOf([...step, ...inPage(covered(i))]);
    page.bchInBits(code, message, bitsOf(inPage(slot(i))).slice(padding));
  });

export const arasan = (S: number, code: Bch) =>
  contiguous(S, (page, step, i, n) => {
    const bits = degree(code.poly) * code.t;
    const first = 8 * (page.P + page.O - Math.ceil((n * bits) / 8));
    page.bchInBits({ ...code, order: 'lsb' }, bitsOf(step), span(first + i * bits, bits));
  });

/** `protect` gets each step's data and its slice of s spare bytes. */
export const mxc =
  (s: number, protect: (page: Page, step: number[], slice: number[]) => void, throughLinux = false): Writer =>
  (page, data) => {
    const steps = span(0, page.P / 512).map((i) => span(i * (512 + s), 512));
    const slices = steps.map((step) => span(step[0] + 512, s));
    page.put(steps.flat(), data);
    steps.forEach((step, i) => protect(page, step, slices[i]));
    if (throughLinux) page.rearrange([...steps.flat(), ...slices.flat()]);
  };

export const vybrid =
  (code: Bch, throughLinux = false): Writer =>
  (page, data) => {
    const asLinuxSees = span(0, 2112).map((offset) => offset + 3 - 2 * (offset % 4));
    const E = bytesFor(code);
    page.put(asLinuxSees.slice(0, 2048), data);
    page.bch(code, span(0, 2112 - E), span(2112 - E, E));
    if (throughLinux) page.rearrange(asLinuxSees);
  };

export const rockchipThroughLinux =
  (code: Bch): Writer =>
  (page, data) => {
    const [n, E] = [page.P / 1024, bytesFor(code)];
    const at = (offset, length) => span(0, n).map((i) => span(i * (1028 + E) + offset, length));
    chunks(Array(n).fill([1024, 4]), code, E)(page, data);
    const [first, ...others] = at(1024, 4);
    page.rearrange([...at(0, 1024), ...others, first, ...at(1028, E)].flat());
  };

export const sunxiH6 = (t: number, userBytes: number[]) =>
  contiguous(1024, (page, step, i) => {
    const E = even(Math.ceil((14 * t) / 8));
    const start = page.P + i * E + userBytes.slice(0, i).reduce((sum, count) => sum + count, 0);
    const code = { t, poly: 0x5803, order: 'lsb' } as const;
    page.bch(code, [...step, ...span(start, userBytes[i])], span(start + userBytes[i], E));
  });

export const gpmi =
  (S: number, code: Bch, form: 'swap' | 'no-swap' | 'linux' | 'no-swap-linux' = 'swap'): Writer =>
  (page, data) => {
    const [n, bits] = [page.P / S, degree(code.poly) * code.t];
    const start = (i) => 80 + i * (8 * S + bits);
    const user = span(0, n).flatMap((i) => span(start(i), 8 * S));
    const parities = span(0, n).map((i) => span(start(i) + 8 * S, bits));
    const dataBits = span(0, 8 * page.P).map((bit) => (data[bit >> 3] >> (bit & 7)) & 1);
    page.putBits(user, dataBits, 'lsb');
    const swaps = !form.startsWith('no-swap');
    if (swaps) page.swap(0, page.P);
    parities.forEach((parity, i) => {
      const message = i === 0 ? span(0, 80 + 8 * S) : span(start(i), 8 * S);
      page.bchInBits({ ...code, order: 'lsb' }, message, parity);
    });
    if (!form.endsWith('linux')) return;
    if (swaps) page.swap(0, page.P);
    const joined = page.getBits([...user, ...span(0, 80), ...parities.flat()], 'lsb');
    page.putBits(span(0, joined.length), joined, 'lsb');
  };

export const broadcom = (S: number, code: Bch, slice?: number) =>
  contiguous(S, (page, step, i) => {
    const s = (slice ?? Math.floor(page.O / (page.P / 512))) * (S / 512);
    const owned = bitsOf(span(page.P + i * s, s));
    const parity = owned.splice(-degree(code.poly) * code.t);
    page.bchInBits(code, [...bitsOf(step), ...owned], parity);
  });

export const mediatek =
  (S: number, s: number, code: Bch, { f = 1, swap = false, scrambled = false } = {}): Writer =>
  (page, data) => {
    const starts = span(0, page.P / S).map((i) => i * (S + s));
    const E = bytesFor(code);
    const F = Math.min(8, s - E);
    starts.forEach((start, i) => page.put(span(start, S), data.subarray(i * S)));
    if (swap) page.swap(page.P, starts[Math.floor(page.P / (S + s))] + S);
    const seed = page.number % 64 === 22 ? 0x7909 : SEEDS[page.number % 64];
    for (const start of starts) {
      page.bch(code, span(start, S + Math.min(f, F)), span(start + S + F, E));
      if (scrambled) page.xor(span(start, S + s), keystream(seed, S + s));
    }
  };

export const sunxi = (t: number, pagesPerSeedCycle?: number) =>
  contiguous(1024, (page, step, i, n) => {
    const E = even(Math.ceil((14 * t) / 8));
    const spare = span(page.P + i * (E + 4), E + 4);
    const key = pagesPerSeedCycle && keystream(SEEDS[page.number % pagesPerSeedCycle], 1024 + E + 4);
    // Linux scrambles the marker beforehand, so that it is stored as FF.
    if (key && i === 0) page.xor(spare.slice(0, 2), key.slice(1024));
    page.bch({ t, poly: 0x5803, order: 'lsb' }, [...step, ...spare.slice(0, 4)], spare.slice(4));
    if (key) page.xor([...step, ...spare], key);
    // What is left of the spare is scrambled too, as in the image builder's sample.
    if (key && i === n - 1) page.xor(span(page.P + n * (E + 4), page.O - n * (E + 4)), key);
  });

/** Chunks of [data, free] bytes, each followed by E parity bytes. The stream steps over `skip` bytes at P. */
export const chunks =
  (sizes: number[][], code: Bch, E: number, { skip = 0, seed = 0, linuxPitch = 0 } = {}): Writer =>
  (page, data) => {
    let next = 0;
    const take = (length) => span((next += length) - length, length).map((x) => (x < page.P ? x : x + skip));
    const placed = sizes.map(([size, free]) => ({ main: take(size), free: take(free), parity: take(E) }));
    const all = (part) => placed.flatMap((chunk) => chunk[part]);
    page.put(all('main'), data);
    for (const { main, free, parity } of placed) {
      const whole = [...main, ...free, ...parity];
      page.bch(code, [...main, ...free], parity);
      if (seed) page.xor(whole, keystream(seed, whole.length));
    }
    if (!linuxPitch) return;
    const slots = placed.flatMap(({ parity }) => span(0, linuxPitch).map((i) => parity[i] ?? -1));
    page.rearrange([...all('main'), ...span(page.P, skip), ...all('free'), ...slots]);
  };
