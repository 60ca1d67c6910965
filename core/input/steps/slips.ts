/** Undoes slips: bytes that a reader or a serial line added or lost, after which every page lies askew. */
import { formatHex } from '../../binary/hex';
import { InputError } from '../../errors';
import { firstIndexWhere } from '../gaps';
import type { StepNode } from '../plan';
import { defineStep, text, wrapStreams } from '../step';

/** At `offset` of the bytes as they were read, `bytes` too many, or too few if it is negative. */
export interface Slip {
  readonly offset: number;
  readonly bytes: number;
}

/** `from` is absent for lost bytes. */
interface Stretch {
  readonly start: number;
  readonly length: number;
  readonly from?: number;
}

interface SlipsNode extends StepNode {
  readonly stretches: readonly Stretch[];
}

/** "0x1A2B+62,0x5000-3" */
export function formatSlips(slips: readonly Slip[]): string {
  return slips.map(({ offset, bytes }) => `${formatHex(offset)}${bytes > 0 ? '+' : ''}${bytes}`).join(',');
}

function stretchesOf(list: string, size: number): Stretch[] {
  const stretches: Stretch[] = [];
  let [start, from] = [0, 0];
  function add(length: number, source?: number): void {
    if (length > 0) stretches.push({ start, length, from: source });
    start += length;
  }
  for (const item of list.split(',')) {
    const [offset, bytes] = /^\s*(0x[\da-f]+|\d+)([+-]\d{1,9})\s*$/i.exec(item)?.slice(1).map(Number) ?? [
      NaN,
      NaN,
    ];
    if (!(offset >= from && offset + Math.max(0, bytes) <= size))
      throw new InputError(
        `"${item}" is no slip. List OFFSET+EXTRA or OFFSET-LOST, ascending and within the dump.`,
      );
    add(offset - from, from);
    add(Math.max(0, -bytes));
    from = offset + Math.max(0, bytes);
  }
  add(size - from, from);
  return stretches;
}

function* partsOf({ stretches }: SlipsNode, offset: number, length: number) {
  let index = firstIndexWhere(stretches, (each) => each.start + each.length > offset);
  for (let done = 0; done < length; index++) {
    const { start, from, length: size } = stretches[index];
    const count = Math.min(length - done, start + size - offset - done);
    yield { done, count, stored: from === undefined ? undefined : from + offset + done - start };
    done += count;
  }
}

export const slips = defineStep({
  kind: 'slips',
  settings: {
    slips: text({
      flag: '--slips',
      placeholder: 'LIST',
      label: 'Slipped bytes',
      help: 'bytes that the read added or lost, as in 0x1A2B+62,0x5000-3',
      describe: (list) => `bytes added or lost at ${list}`,
    }),
  },

  apply(stage, { slips: list }) {
    if (!list) return stage;
    return wrapStreams(stage, ({ plan }): SlipsNode => {
      const stretches = stretchesOf(list, plan.size);
      const size = stretches.reduce((sum, { length }) => sum + length, 0);
      const incomplete = stretches.some(({ from }) => from === undefined);
      return { kind: 'slips', size, inputs: [plan], stretches, incomplete };
    });
  },

  reader:
    (node: SlipsNode, [read]) =>
    (offset, into) => {
      for (const { done, count, stored } of partsOf(node, offset, into.length)) {
        if (stored === undefined) into.fill(0xff, done, done + count);
        else read.read(stored, into.subarray(done, done + count));
      }
    },

  origin:
    (node: SlipsNode, [read]) =>
    (offset, length) =>
      [...partsOf(node, offset, length)].flatMap(({ count, stored }) =>
        stored === undefined ? [{ kind: 'lost', length: count } as const] : read(stored, count),
      ),
});
