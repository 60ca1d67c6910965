/** Reverses the bytes of each word, as a reader does that is wired or set up for the other byte order. */
import { finding } from '../../findings';
import type { FileRun, StepNode } from '../plan';
import { choice, defineStep, wrapStreams } from '../step';

interface SwapNode extends StepNode {
  readonly bits: 16 | 32;
}

/** In place. `bytes` is whole words. */
function swapWords(bytes: Uint8Array, bits: 16 | 32): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length - (bytes.length % 4);
  if (bits === 32) for (let at = 0; at < end; at += 4) view.setInt32(at, view.getInt32(at), true);
  else {
    for (let at = 0; at < end; at += 4) {
      const pair = view.getInt32(at, true);
      view.setInt32(at, ((pair & 0x00ff00ff) << 8) | ((pair >>> 8) & 0x00ff00ff), true);
    }
    if (end < bytes.length) view.setUint16(end, view.getUint16(end), true);
  }
}

export const swap = defineStep({
  kind: 'swap',
  settings: {
    swap: choice({
      flag: '--swap',
      placeholder: 'BITS',
      configKey: 'dump_swap',
      label: 'Swap bytes',
      help: 'bytes are reversed within words of 16 or 32 bits',
      choices: [
        { value: 16, label: '16-bit words' },
        { value: 32, label: '32-bit words' },
      ],
      describe: (bits) => `bytes swapped in ${bits}-bit words`,
      combine: (first, second) => (first === second ? undefined : second),
    }),
  },

  apply(stage, { swap: bits }, { report }) {
    if (!bits) return stage;
    return wrapStreams(stage, ({ plan, name }): SwapNode => {
      const odd = plan.size % (bits / 8);
      if (odd > 0) report(finding('cut-word', { bytes: odd, bits }, { file: name }));
      return { kind: 'swap', size: plan.size - odd, inputs: [plan], bits };
    });
  },

  reader({ bits }: SwapNode, [stored]) {
    const word = new Uint8Array(bits / 8);

    function readWords(offset: number, into: Uint8Array): void {
      stored.read(offset, into);
      swapWords(into, bits);
    }

    function readWithinWord(offset: number, into: Uint8Array): void {
      const within = offset % word.length;
      readWords(offset - within, word);
      into.set(word.subarray(within, within + into.length));
    }

    return (offset, into) => {
      const head = Math.min(into.length, (word.length - (offset % word.length)) % word.length);
      const tailStart = into.length - ((into.length - head) % word.length);
      if (head > 0) readWithinWord(offset, into.subarray(0, head));
      if (tailStart > head) readWords(offset + head, into.subarray(head, tailStart));
      if (tailStart < into.length) readWithinWord(offset + tailStart, into.subarray(tailStart));
    };
  },

  /** Whole words of one origin make one run. A word that the range cuts, or that has two origins, goes by bytes. */
  origin({ bits }: SwapNode, [stored]) {
    const word = bits / 8;
    const down = (offset: number) => offset - (offset % word);
    const up = (offset: number) => down(offset + word - 1);

    return (offset, length) => {
      const runs: FileRun[] = [];
      let at = offset;
      function bytesUpTo(end: number): void {
        for (; at < Math.min(end, offset + length); at++)
          runs.push(...stored(down(at) + word - 1 - (at % word), 1));
      }

      bytesUpTo(up(offset));
      let runEnd = at;
      for (const run of stored(at, Math.max(0, down(offset + length) - at))) {
        runEnd += run.length;
        if (down(runEnd) > at) {
          const [words] = stored(at, down(runEnd) - at);
          runs.push(words.kind === 'lost' ? words : { ...words, swap: bits });
          at = down(runEnd);
        }
        bytesUpTo(up(runEnd));
      }
      bytesUpTo(Infinity);
      return runs;
    };
  },
});
