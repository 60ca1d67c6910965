/** Near misses in how the file holds the chip's pages: swapped words, a header, another size of spare. */
import { rawPageSize } from '../../layout/layout';
import type { DumpForm, Layout, MessagePart, Range } from '../../layout/model';
import { isFill } from '../../layout/ranges';
import type { ByteSource } from '../../source';
import { samplePages, type SamplePage } from '../evidence';
import { findGeometries, pagesOf } from '../geometry';
import { moved, type Change } from './edges';

export interface FormChange extends Change {
  readonly form: DumpForm;
  /** The sample as that form would give it. */
  readonly pages: readonly SamplePage[];
}

const USUAL_HEADERS = [16, 32, 64, 128, 256, 512, 1024, 2048, 4096];
/** Spare bytes for each 2048 of data. */
const USUAL_SPARES = [64, 128, 112, 109, 120, 160];

function swapWords(bytes: Uint8Array, bits: number): Uint8Array {
  const last = bits / 8 - 1;
  return last < 0 ? bytes : bytes.map((byte, offset) => bytes[offset ^ last] ?? byte);
}

function swapChanges(
  layout: Layout,
  { swap: current, ...rest }: DumpForm,
  pages: readonly SamplePage[],
): FormChange[] {
  return ([undefined, 16, 32] as const)
    .filter((swap) => swap !== current)
    .map((swap) => ({
      description: swap
        ? `swap the bytes of each ${swap}-bit word (--swap ${swap})`
        : 'leave the words unswapped',
      layout,
      form: swap ? { ...rest, swap } : rest,
      pages: pages.map(({ index, bytes }) => ({
        index,
        bytes: swapWords(swapWords(bytes, current ?? 0), swap ?? 0),
      })),
    }));
}

function headerChanges(source: ByteSource, layout: Layout, form: DumpForm, count: number): FormChange[] {
  const size = rawPageSize(layout.geometry);
  const shown = findGeometries(source, layout.geometry).map(({ skip }) => skip);
  return [...new Set([source.size % size, ...shown, ...USUAL_HEADERS])]
    .filter((more) => more % size !== 0 && more + size <= source.size)
    .map((more) => {
      const skip = (form.skip ?? 0) + more;
      return {
        description: `skip a header of ${skip} bytes (--skip ${skip})`,
        layout,
        form: { ...form, skip },
        pages: samplePages(pagesOf(source, { skip: more, trailer: 0 }), size, { count }),
      };
    });
}

/** Many controllers pack the parity against the end of the spare area, and then it moves with that end. */
function withParityMoved(layout: Layout, bytes: number): Layout {
  const mainBits = layout.geometry.pageSize * 8;
  const inSpare = (part: MessagePart): part is Range => !isFill(part) && part.start >= mainBits;
  const codewords = layout.codewords.map((codeword) => ({
    ...codeword,
    parity: codeword.parity.map((range) => (inSpare(range) ? moved(range, bytes) : range)),
  }));
  return { ...layout, codewords };
}

function spareChanges(source: ByteSource, layout: Layout, form: DumpForm, count: number): FormChange[] {
  const { pageSize, oobSize: current } = layout.geometry;
  const shown = findGeometries(source, { pageSize }).map(({ geometry }) => geometry.oobSize);
  const usual = USUAL_SPARES.map((spare) => (spare * pageSize) / 2048).filter(Number.isInteger);
  return [...new Set([...shown, ...usual])]
    .filter((oobSize) => oobSize !== current)
    .flatMap((oobSize) => {
      const resized = { ...layout, geometry: { ...layout.geometry, oobSize } };
      const description = `read pages with ${oobSize} OOB bytes (--oob ${oobSize})`;
      const pages = samplePages(source, pageSize + oobSize, { count });
      return [
        { description, layout: resized, form, pages },
        {
          description: `${description}, with the parity at their end`,
          layout: withParityMoved(resized, oobSize - current),
          form,
          pages,
        },
      ];
    });
}

/** `source` is the dump with `form` applied, and `pages` a sample of it. */
export function formChanges(
  source: ByteSource,
  layout: Layout,
  form: DumpForm,
  pages: readonly SamplePage[],
): FormChange[] {
  return [
    ...swapChanges(layout, form, pages),
    ...spareChanges(source, layout, form, pages.length),
    ...headerChanges(source, layout, form, pages.length),
  ];
}
