import { countOf, formatCount, formatSize } from '../../../core/figures';
import type { MergeResult } from '../../../core/results/merge';
import type { Terminal } from '../terminal/terminal';
import type { Span, Tone } from '../terminal/text';

const SHOWN_FAILURES = 10;

function showFailures(terminal: Terminal, { failures, codewords }: MergeResult): void {
  const shown = failures.slice(0, SHOWN_FAILURES);
  terminal.line();
  terminal.table(
    shown.map(({ kind, block, page, codeword, offset }) => [
      ['red', kind],
      ...[block, page, codeword + 1, offset].map(String),
    ]),
    ['', 'Block', 'Page', 'Codeword', 'Offset'],
  );
  const others = codewords.lost + codewords.conflicts - shown.length;
  if (others > 0) terminal.line(['dim', `and ${formatCount(others)} more; --sources lists them all.`]);
}

export function showMerge(terminal: Terminal, result: MergeResult, names: readonly string[], output: string) {
  const { reads, codewords, failures, size } = result;
  const isVote = Object.values(codewords).every((count) => count === 0);
  if (isVote) {
    terminal.table(
      reads.map(({ wrongBits }, i) => [names[i], formatCount(wrongBits)]),
      ['Read', 'Bits outvoted'],
    );
  } else {
    const row = (label: string, count: number, tone: Tone = 'plain'): Span[][] => [
      [label, [count > 0 ? tone : 'dim', formatCount(count)], ''],
    ];
    const rowIfAny: typeof row = (label, count, tone) => (count > 0 ? row(label, count, tone) : []);
    terminal.table(
      [
        ...reads.map(({ supplied, wrongBits }, i) => [
          names[i],
          formatCount(supplied),
          formatCount(wrongBits),
        ]),
        ...row('by vote', codewords.byVote),
        ...row('by flipping disputed bits', codewords.byFlipping),
        ...rowIfAny('voted, with no code to check', codewords.unchecked, 'yellow'),
        ...rowIfAny('failed in bad blocks', codewords.badBlockFailures),
        ...rowIfAny('in conflict', codewords.conflicts, 'red'),
        ...row('still lost', codewords.lost, 'red'),
      ],
      ['Source', 'Codewords', 'Wrong bits'],
    );
  }
  if (failures.length > 0) showFailures(terminal, result);
  terminal.line();
  terminal.line('Wrote ', ['bold', output], `: ${formatSize(size)} from ${countOf(reads.length, 'read')}.`);
}
