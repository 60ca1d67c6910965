/** Reads that failed: which way, where, and what to do about it. */
import { formatHex } from '../../binary/hex';
import { countOf, formatCount } from '../../figures';
import { kind } from '../kind';

const FAILED = { code: 'failed-read', severity: 'fault', verdict: 'failed-read' } as const;
const UNDONE = { code: 'failed-read', severity: 'warning' } as const;
const READ_AGAIN = "Check the reader's contacts and settings, and read the chip again.";
const SHOWN_RUNS = 4;

/** Some pages, and the first runs that they form. */
export interface PageFacts {
  count: number;
  runs: { firstPage: number; pageCount: number }[];
}

/** "52 pages (64-113, 200, 307)" */
export function sayPages({ count, runs }: PageFacts): string {
  const shown = runs.slice(0, SHOWN_RUNS);
  const words = shown.map(({ firstPage, pageCount }) =>
    pageCount > 1 ? `${firstPage}-${firstPage + pageCount - 1}` : `${firstPage}`,
  );
  const hasMore = shown.reduce((sum, { pageCount }) => sum + pageCount, 0) < count;
  return `${countOf(count, 'page')} (${[...words, ...(hasMore ? ['…'] : [])].join(', ')})`;
}

interface Span {
  pages: number;
  pagesPerBlock: number;
}

const isBlocks = ({ pages, pagesPerBlock }: Span) => pages % pagesPerBlock === 0;
const saySpan = (span: Span) =>
  isBlocks(span) ? countOf(span.pages / span.pagesPerBlock, 'block') : countOf(span.pages, 'page');

interface Slips {
  slips: readonly { offset: number; bytes: number }[];
  blockBytes: number;
}

function saySlips({ slips, blockBytes }: Slips): string {
  const each = slips.slice(0, SHOWN_RUNS).map(({ offset, bytes }) => {
    const what = bytes > 0 ? `added ${countOf(bytes, 'extra byte')}` : `lost ${countOf(-bytes, 'byte')}`;
    return `${what} at offset ${formatHex(offset)}, in block ${Math.floor(offset / blockBytes)}`;
  });
  const more =
    slips.length > SHOWN_RUNS ? `, and slipped ${countOf(slips.length - SHOWN_RUNS, 'more time')}` : '';
  return `The read ${each.join('; it ')}${more}, which shifts the pages that follow.`;
}

export const READ_KINDS = {
  'slipped-bytes': kind<Slips & { list: string }>({
    ...FAILED,
    say: (facts, { option }) => `${saySlips(facts)} ${option('slips', facts.list)} puts them back in step.`,
  }),

  'slips-undone': kind<Slips>({
    ...UNDONE,
    say: (facts) =>
      `${saySlips(facts)} They are put back in step.` +
      (facts.slips.some(({ bytes }) => bytes < 0)
        ? ' Codewords that lack bytes count as uncorrectable.'
        : ''),
  }),

  'bytes-doubled': kind({
    ...UNDONE,
    say: (_, { file }) =>
      `${file} holds every byte twice, as some readers deliver them. One of each pair is used.`,
  }),

  'line-ends-restored': kind<{ count: number }>({
    ...UNDONE,
    say: ({ count }, { file }) =>
      `${file} had its line ends converted: a terminal or a transfer in text mode put 0D before every 0A. ` +
      `These ${countOf(count, 'byte')} are taken out again.`,
  }),

  'line-ends-lost': kind<{ count: number }>({
    ...FAILED,
    say: (_, { file }) =>
      `${file} had its line ends converted to 0D 0A, and undoing that does not give whole pages, so some of those ` +
      "pairs were the chip's own. Transfer the dump again in binary mode.",
  }),

  'blank-read': kind({
    ...FAILED,
    say: () =>
      'The dump is blank: it holds nothing but FF. Either the chip is erased, or the reader never reached it. ' +
      'Check its power and its chip enable, and read it again.',
  }),

  'blank-tail': kind<{ format: string }>({
    ...FAILED,
    say: ({ format }, { partition, page, block }) =>
      `"${partition}" turns to FF at page ${page} (block ${block}), before the end of its ${format}. Either the reader ` +
      'lost the chip there, or the content was never written whole. Read the chip again, and compare.',
  }),

  'zero-read': kind<{ percent: number }>({
    ...FAILED,
    say: ({ percent }) =>
      `${percent}% of the dump's bytes are 00, and no page is erased, so the read failed. ${READ_AGAIN}`,
  }),

  'stuck-lines': kind<{ high: number[]; low: number[]; bridged: number[][] }>({
    ...FAILED,
    say({ high, low, bridged }) {
      const faults = [
        ...high.map((line) => `I/O${line} is stuck at 1`),
        ...low.map((line) => `I/O${line} is stuck at 0`),
        ...bridged.map(([line, other]) => `I/O${line} always equals I/O${other}`),
      ];
      return (
        `Data lines failed throughout the dump: ${faults.join(', ')}. Those bits are lost. ` +
        'Check these pins for an open or a short, and read the chip again.'
      );
    },
  }),

  'repeated-start': kind<Span & { copies: number }>({
    ...FAILED,
    say({ copies, ...span }) {
      if (span.pages === 1)
        return `Every page is a copy of the first, so the address never reached the chip. ${READ_AGAIN}`;
      const what =
        copies === 2
          ? `The second half of the dump repeats the first, from ${isBlocks(span) ? `block ${span.pages / span.pagesPerBlock}` : `page ${span.pages}`} on.`
          : `The dump is ${formatCount(copies)} copies of its first ${saySpan(span)}.`;
      return (
        `${what} If the chip is that small, keep only the first copy. Otherwise the rest of it was never read: ` +
        "check the reader's chip type, address cycles and chip enables, and read it again."
      );
    },
  }),

  'repeated-content': kind<Span & { copies: number }>({
    code: 'failed-read',
    severity: 'warning',
    say: ({ copies, ...span }) =>
      `The dump holds the same ${saySpan(span)} ${formatCount(copies)} times. That is a test pattern, or a read whose ` +
      "addresses wrapped round. Compare the dump's size with the chip's.",
  }),

  'dead-address-bit': kind<Span>({
    ...FAILED,
    say(span) {
      const what =
        span.pages === span.pagesPerBlock
          ? 'Every odd block is a copy of the block before it, as when a chip with two planes is read without its plane bit.'
          : `Every second run of ${saySpan(span)} is a copy of the one before it, so one bit of the address never reached the chip.`;
      return `${what} Half of the data is not in the dump. Check the reader's chip type, and read it again.`;
    },
  }),

  'zero-pages': kind<PageFacts>({
    ...FAILED,
    say: (pages, { partition, command }) =>
      `In "${partition}", ${sayPages(pages)} read as zeros, spare included. No controller writes that, so the ` +
      `reader lost contact there. Read the chip again, and ${command('merge')} the reads.`,
  }),

  'zero-blocks': kind<PageFacts>({
    code: 'failed-read',
    severity: 'warning',
    say: (pages, { partition }) =>
      `In "${partition}", ${sayPages(pages)} are zeros, spare included, as a maker marks a bad block. ` +
      'No marker of the layout covers them, so they count as data.',
  }),

  'repeated-pages': kind<PageFacts>({
    ...FAILED,
    say: (pages, { partition, command }) =>
      `In "${partition}", ${sayPages(pages)} repeat one page, as when a reader returns its last buffer for new ` +
      `addresses. Read the chip again, and ${command('merge')} the reads.`,
  }),

  'short-spare': kind<{ readBytes: number; oobSize: number; fill: number }>({
    ...FAILED,
    say: ({ readBytes, oobSize, fill }) =>
      `The spare is cut short: after ${readBytes} of its ${oobSize} bytes, every page has ${formatHex(fill, 2)} where ` +
      'parity belongs. Set the reader to the whole spare, and read the chip again.',
  }),
};
