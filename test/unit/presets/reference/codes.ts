/** The codes in their textbook form, sharing nothing with the product's encoder. Bits are arrays of 0 and 1. */

function field(poly: number) {
  const order = 2 ** Math.floor(Math.log2(poly)) - 1;
  const [exp, log] = [[1], [0]];
  for (let i = 1; i < order; i++) exp[i] = exp[i - 1] * 2 > order ? (exp[i - 1] * 2) ^ poly : exp[i - 1] * 2;
  exp.forEach((value, i) => (log[value] = i));
  const times = (a, b) => (a && b ? exp[(log[a] + log[b]) % order] : 0);
  /** The polynomial with the roots α^power, highest coefficient first. */
  const withRoots = (powers) =>
    [...powers].reduce((p, power) => [...p, 0].map((c, i) => c ^ times(p[i - 1] ?? 0, exp[power])), [1]);
  return { order, times, withRoots };
}

const generators = new Map<string, number[]>();

function bchGenerator(poly: number, t: number): number[] {
  if (!generators.has(`${poly} ${t}`)) {
    const { order, withRoots } = field(poly);
    const roots = new Set<number>();
    for (let i = 1; i <= 2 * t; i++) for (let r = i; !roots.has(r); r = (2 * r) % order) roots.add(r);
    generators.set(`${poly} ${t}`, withRoots(roots));
  }
  return generators.get(`${poly} ${t}`)!;
}

export function bchParity(message: number[], poly: number, t: number): number[] {
  const generator = bchGenerator(poly, t);
  const degree = generator.length - 1;
  const words = (bits) => Int32Array.from({ length: (degree + 31) >> 5 }, (_, w) => packWord(bits, 32 * w));
  const [taps, register] = [words(generator.slice(1)), words([])];
  for (const bit of message) {
    const feedback = -(bit ^ (register[0] >>> 31));
    for (let w = 0; w < register.length; w++) {
      const carry = w + 1 < register.length ? register[w + 1] >>> 31 : 0;
      register[w] = ((register[w] << 1) | carry) ^ (taps[w] & feedback);
    }
  }
  return Array.from({ length: degree }, (_, i) => (register[i >> 5] >>> (31 - (i & 31))) & 1);
}

function packWord(bits: number[], from: number): number {
  let word = 0;
  for (let i = 0; i < 32; i++) word = (word << 1) | (bits[from + i] ?? 0);
  return word;
}

const GF1024 = field(0x409);
const RS_GENERATOR = GF1024.withRoots([1, 2, 3, 4, 5, 6, 7, 8]);

export function reedSolomonParity(message: number[], variant: 'qualcomm' | 'davinci' | 'kirkwood'): number[] {
  let slots = Array(8).fill(0);
  for (const byte of variant === 'kirkwood' ? message.toReversed() : message) {
    const feedback = byte ^ slots[0];
    slots = [...slots.slice(1), 0].map((slot, i) => slot ^ GF1024.times(feedback, RS_GENERATOR[i + 1]));
  }
  if (variant !== 'qualcomm') slots.reverse();
  const packed = slots.reduce((sum, slot, j) => sum | (BigInt(slot) << BigInt(10 * j)), 0n);
  return Array.from({ length: 10 }, (_, i) => Number((packed >> BigInt(8 * i)) & 0xffn));
}

/** Bit j of `odd` is the parity of the data bits whose address has bit j set, and of `even` where it is clear. */
function addressParities(message: number[]) {
  let [odd, even] = [0, 0];
  for (let address = 0; address < message.length * 8; address++) {
    if ((message[address >> 3] >> (address & 7)) & 1)
      [odd, even] = [odd ^ address, even ^ (~address & 0xfff)];
  }
  return { odd, even };
}

export function hammingParity(message: number[], order: string) {
  const { odd, even } = addressParities(message);
  if (order === 'omap') return [even & 0xff, odd & 0xff, (even >> 8) | ((odd >> 8) << 4)];
  if (order === 'davinci') return [0, 8, 16].map((shift) => (~(even + 4096 * odd) >> shift) & 0xff);
  const pairs = (...bits) => bits.reduce((sum, j) => sum * 4 + ((odd >> j) & 1) * 2 + ((even >> j) & 1), 0);
  if (order === 'zynq') return [0, 8, 16].map((shift) => (~(odd + 4096 * even) >> shift) & 0xff);
  if (order === 'stm32') return [pairs(3, 2, 1, 0), pairs(7, 6, 5, 4), pairs(11, 10, 9, 8)];
  const [a, b] = [pairs(6, 5, 4, 3), pairs(10, 9, 8, 7)];
  const x = pairs(2, 1, 0) * 4 + (message.length === 512 ? pairs(11) : 0);
  return (order === 'linux' ? [b, a, x] : [a, b, x]).map((byte) => byte ^ 0xff);
}

export function keystream(seed: number, length: number): number[] {
  let state = seed;
  const step = (count) => {
    for (let i = 0; i < count; i++) state = (state >> 1) | (((state ^ (state >> 1)) & 1) << 14);
  };
  step(15);
  return Array.from({ length }, () => {
    const byte = state & 0xff;
    step(8);
    return byte;
  });
}
