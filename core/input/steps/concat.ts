/** Pieces of one read, end to end. Files that are to be interleaved stay apart, as each has its own header. */
import type { StepNode } from '../plan';
import { choice, defineStep, jointName, totalSize } from '../step';

/** The parts of a range that lie in each piece. `done` bytes of the range come before a part. */
function* partsOf({ inputs }: StepNode, offset: number, length: number) {
  let start = 0;
  for (const [piece, { size }] of inputs.entries()) {
    const [from, to] = [Math.max(offset, start), Math.min(offset + length, start + size)];
    if (from < to) yield { piece, offset: from - start, length: to - from, done: from - offset };
    start += size;
  }
}

export const concat = defineStep({
  kind: 'concat',
  settings: {
    join: choice({
      flag: '--join',
      placeholder: 'HOW',
      label: 'Joined',
      help: 'pieces follow end to end, or give a page each in turn',
      choices: [
        { value: 'concat', label: 'End to end' },
        { value: 'interleave', label: 'A page from each in turn' },
      ],
      usual: 'concat',
      severalFiles: true,
      pageSizes: (how) => (how === 'interleave' ? 'needs' : undefined),
      describe: (how) => (how === 'concat' ? 'files joined end to end' : 'files interleaved by page'),
    }),
  },

  apply(stage, { join }) {
    const { streams } = stage;
    if (join !== 'concat') return stage;
    const plan = { kind: 'concat', size: totalSize(streams), inputs: streams.map(({ plan }) => plan) };
    return { ...stage, streams: [{ plan, name: jointName(streams) }] };
  },

  reader: (node, pieces) => (start, into) => {
    for (const { piece, offset, length, done } of partsOf(node, start, into.length))
      pieces[piece].read(offset, into.subarray(done, done + length));
  },

  origin: (node, pieces) => (start, count) =>
    [...partsOf(node, start, count)].flatMap(({ piece, offset, length }) => pieces[piece](offset, length)),
});
