/**
 * Finds a scrambler's shift register from blank content, where the stored bytes are the key or its complement. The
 * key's bits obey a linear recurrence as long as the register, which Berlekamp and Massey's algorithm reads off twice
 * as many bits. Compressed data obeys none.
 */
import { popCount, reorderTable } from '../../binary/bits';
import type { LfsrKey } from '../../layout/model';

export type Register = Omit<LfsrKey, 'seeds'>;
type Wiring = Pick<Register, 'stepsPerByte' | 'reverseBits'>;

/** The register's state at a byte of a page. */
export interface Sighting {
  readonly offset: number;
  readonly state: number;
}

const WIRINGS: readonly Wiring[] = [8, 1].flatMap((stepsPerByte) =>
  [false, true].map((reverseBits) => ({ stepsPerByte, reverseBits })),
);
/** As a config allows. */
const WIDTH = { least: 8, most: 32 };
/** The bits that a recurrence must predict: to be tried, and to show a state. Eight FF spare bytes do both. */
const PREDICTED_BITS = { tried: 24, sighted: 32 };
/** So much is searched from every byte on, for short spare fields. The rest is searched for padding. */
const CLOSE_BYTES = 40 * 1024;
const LOOSE_STRIDE = 48;
/** A fill pattern is a recurrence too, but repeats within a few words. */
const LEAST_PERIOD = 200;
const MOST_TRIED = 4;
const LEAST_SIGHTED_PAGES = 3;

const inKeyOrder = ({ reverseBits }: Wiring) => reorderTable('msb', reverseBits ? 'lsb' : 'msb');
const maskOf = ({ width }: Register) => (2 ** width - 1) | 0;

function stepForward({ width, taps }: Register, state: number): number {
  return (state >>> 1) | ((popCount(state & taps) & 1) << (width - 1));
}

function stepBack(register: Register, state: number): number {
  const shifted = (state << 1) & maskOf(register);
  return shifted | (((state >>> (register.width - 1)) ^ popCount(shifted & register.taps)) & 1);
}

/** A byte's worth of steps. They are linear, so each byte of the state adds its own share. */
export function byteStep(register: Register, direction: 'forward' | 'back'): (state: number) => number {
  const shares = Int32Array.from({ length: 4 * 256 }, (_, i) => {
    let state = ((i & 0xff) << (8 * (i >> 8))) & maskOf(register);
    for (let step = 0; step < register.stepsPerByte; step++)
      state = (direction === 'back' ? stepBack : stepForward)(register, state);
    return state;
  });
  return (state) =>
    shares[state & 0xff] ^
    shares[256 + ((state >> 8) & 0xff)] ^
    shares[512 + ((state >> 16) & 0xff)] ^
    shares[768 + (state >>> 24)];
}

/** The state so many bytes further, in the direction of a `byteStep`. */
export function stepped(step: (state: number) => number, state: number, bytes: number): number {
  for (let i = 0; i < bytes; i++) state = step(state);
  return state;
}

/** The register behind the bytes from `start` on. It works on the changes between bits, which a complement leaves alone. */
function registerAt(
  bytes: Uint8Array,
  start: number,
  wiring: Wiring,
  order: Uint8Array,
): Register | undefined {
  const { stepsPerByte } = wiring;
  // Bit j of `history` is the change j + 1 places back, and bit j of `taps` says whether that one counts.
  let [history, taps, width, previousTaps, gap] = [0, 0, 0, 0, 1];
  let last = order[bytes[start]] & 1;
  for (let n = 0; n < 2 * width + PREDICTED_BITS.tried; n++, gap++) {
    const at = start + (((n + 1) / stepsPerByte) | 0);
    if (at >= bytes.length) return undefined;
    const bit = (order[bytes[at]] >> ((n + 1) % stepsPerByte)) & 1;
    if ((bit ^ last ^ popCount(history & taps)) & 1) {
      const before = taps;
      taps ^= (1 << (gap - 1)) ^ (previousTaps << gap);
      if (2 * width <= n) [width, previousTaps, gap] = [n + 1 - width, before, 0];
      if (width > WIDTH.most) return undefined;
    }
    history = (history << 1) | (bit ^ last);
    last = bit;
  }
  if (width < WIDTH.least || taps >>> (width - 1) !== 1) return undefined;
  let reversed = 0;
  for (let j = 0; j < width; j++) reversed |= ((taps >>> j) & 1) << (width - 1 - j);
  return { kind: 'lfsr', width, taps: reversed >>> 0, warmUp: 0, ...wiring };
}

function repeatsSoon(register: Register): boolean {
  let state = 1;
  for (let steps = 0; steps < LEAST_PERIOD; steps++)
    if ((state = stepForward(register, state)) === 1) return true;
  return false;
}

/** Gives a function that finds the first and the last state of each stretch in which a page shows the bare key. */
export function sighter(
  register: Register,
  predictedBits = PREDICTED_BITS.sighted,
): (page: Uint8Array) => Sighting[] {
  const { stepsPerByte } = register;
  const [next, order, mask] = [byteStep(register, 'forward'), inKeyOrder(register), maskOf(register)];
  return (page) =>
    [0, 0xff].flatMap((blank) => {
      const sightings: Sighting[] = [];
      let [later, lastState, run] = [0, 0, 0];
      for (let offset = page.length - 1; offset >= -1; offset--) {
        const byte = order[page[offset] ?? 0] ^ blank;
        const state = ((later << stepsPerByte) | (byte & ((1 << stepsPerByte) - 1))) & mask;
        // Some registers stay at all ones, as all stay at zero. That is blank content itself, and no key.
        const follows =
          offset >= 0 &&
          state !== 0 &&
          (state !== mask || later !== mask) &&
          (state & 0xff) === byte &&
          next(state) === later;
        if (!follows && run * stepsPerByte >= predictedBits)
          sightings.push(
            { offset: offset + 1, state: later },
            { offset: offset + 1 + run, state: lastState },
          );
        if (run === 0) lastState = later;
        run = follows ? run + 1 : 0;
        later = state;
      }
      return sightings;
    });
}

/** The register that shows in the most pages, if one shows in several. */
export function findRegister(pages: readonly Uint8Array[]): Register | undefined {
  const votes = new Map<string, { register: Register; count: number }>();
  for (const wiring of WIRINGS) {
    const order = inKeyOrder(wiring);
    pages.forEach((page, i) => {
      const stride = wiring.stepsPerByte === 8 && i * page.length < CLOSE_BYTES ? 1 : LOOSE_STRIDE;
      for (let start = 0; start < page.length; start += stride) {
        const register = registerAt(page, start, wiring, order);
        if (!register) continue;
        const key = JSON.stringify(register);
        votes.set(key, { register, count: (votes.get(key)?.count ?? 0) + 1 });
        start += LOOSE_STRIDE;
      }
    });
  }
  const trials = [...votes.values()]
    .filter(({ register }) => !repeatsSoon(register))
    .sort((a, b) => b.count - a.count)
    .slice(0, MOST_TRIED)
    .map(({ register }) => {
      const sight = sighter(register);
      return { register, sighted: pages.filter((page) => sight(page).length > 0).length };
    });
  const best = trials.sort((a, b) => b.sighted - a.sighted || a.register.width - b.register.width).at(0);
  return best && best.sighted >= LEAST_SIGHTED_PAGES ? best.register : undefined;
}
