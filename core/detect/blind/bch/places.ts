import type { Range } from '../../../layout/model';
import type { Root } from './root';
import type { PrefixSums } from './word';

/** The bits of a page at which a run may start or end, with the logarithms of three prefix sums at each. */
export class Places {
  readonly bits: Int32Array;
  /** Runs start on a byte, or where another codeword ends. */
  readonly canStart: Uint8Array;
  readonly logs: readonly Uint16Array[];

  /** `ranges` are in order and do not touch. */
  constructor(
    readonly ranges: readonly Range[],
    private readonly bitwise: boolean,
  ) {
    const bits: number[] = [];
    for (const { start, end } of ranges) {
      for (let bit = start; bit < end; bit = bitwise ? bit + 1 : (bit + 8) & ~7) bits.push(bit);
      bits.push(end);
    }
    const starts = new Set(ranges.map(({ start }) => start));
    this.bits = Int32Array.from(bits);
    this.canStart = Uint8Array.from(bits, (bit) => Number(bit % 8 === 0 || starts.has(bit)));
    this.logs = [0, 1, 2].map(() => new Uint16Array(bits.length));
  }

  /** The index of the first place at or after a bit. */
  indexOf(bit: number): number {
    let [low, high] = [0, this.bits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bits[middle] < bit) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Takes `logs[j]` from the prefix sums of a XOR b. */
  takeLogs(j: number, root: Root, prefixes: PrefixSums, a: Uint8Array, b: Uint8Array): void {
    const { exp, log, order } = root;
    const logs = this.logs[j];
    const { sums } = prefixes;
    const bitStep = root.logOfPower(-1) - order;
    let i = 0;
    for (const { start, end } of this.ranges) {
      let sum = prefixes.at(start);
      logs[i++] = log[sum];
      if (!this.bitwise) {
        for (let byte = (start >> 3) + 1; 8 * byte < end; byte++) logs[i++] = log[sums[byte]];
        logs[i++] = log[prefixes.at(end)];
        continue;
      }
      for (let bit = start, weight = root.logOfPower(-start); bit < end; bit++) {
        sum ^= exp[weight] & -(((a[bit >> 3] ^ b[bit >> 3]) >> (~bit & 7)) & 1);
        logs[i++] = log[sum];
        weight += bitStep;
        weight += (weight >> 31) & order;
      }
    }
  }
}
