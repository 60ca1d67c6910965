/** A reader that gives each byte twice, and a terminal that puts a CR before each LF. */
import type { ByteSource } from '../source';
import { windowsOf } from './windows';

const [LF, CR] = [0x0a, 0x0d];
/** Fills are doubled by nature, and have few values. */
const FEWEST_VALUES = 64;
/** The two copies of a byte may differ by a flip. */
const MOST_UNEQUAL_SHARE = 1 / 256;
/** By chance, one LF in 256 follows a CR. */
const FEWEST_PAIRS = 8;

/** Every second byte, or undefined if the others are no copies. `bytes` starts at an even offset. */
export function undouble(bytes: Uint8Array): Uint8Array | undefined {
  const single = new Uint8Array(bytes.length >> 1);
  let allowed = 1 + single.length * MOST_UNEQUAL_SHARE;
  for (let at = 0; at < single.length; at++) {
    single[at] = bytes[2 * at];
    if (single[at] !== bytes[2 * at + 1] && --allowed < 0) return undefined;
  }
  return single;
}

export function looksDoubled(source: ByteSource): boolean {
  const values = new Set<number>();
  for (const window of windowsOf(source)) {
    const single = undouble(window);
    if (!single) return false;
    if (values.size < FEWEST_VALUES) single.forEach((value) => values.add(value));
  }
  return values.size >= FEWEST_VALUES;
}

const isBinary = (byte: number) => byte < 0x09 || byte >= 0x7f;

/** Whether no LF stands alone, even among binary bytes. */
export function showsAddedReturns(source: ByteSource): boolean {
  let pairs = 0;
  for (const window of windowsOf(source)) {
    for (let at = 1; (at = window.indexOf(LF, at + 1)) >= 0;) {
      if (window[at - 1] !== CR) return false;
      if (isBinary(window[at - 2]) && isBinary(window[at + 1])) pairs++;
    }
  }
  return pairs >= FEWEST_PAIRS;
}

/** Takes the CR before each LF out of a stream of chunks. */
export class LineEndMender {
  private held = 0;
  private pairs = 0;
  private triples = 0;

  /**
   * A terminal makes CR CR LF of a CR LF, which is undone exactly. Other converters leave a CR LF alone, and it then
   * loses a byte of the dump.
   */
  get sparedReturns(): boolean {
    return this.triples > 0 && this.triples >= this.pairs / 1024;
  }

  /** Undefined if an LF stands alone. */
  mend(chunk: Uint8Array, isLast: boolean): Uint8Array | undefined {
    const output = new Uint8Array(this.held + chunk.length).fill(CR, 0, this.held);
    let length = this.held;
    for (const byte of chunk) {
      if (byte === LF) {
        if (output[--length] !== CR) return undefined;
        this.pairs++;
        if (output[length - 1] === CR) this.triples++;
      }
      output[length++] = byte;
    }
    this.held = !isLast && output[length - 1] === CR ? 1 : 0;
    return output.subarray(0, length - this.held);
  }
}
