/** When a layout decodes nothing, or only some of its codewords, finds the small changes that mend it. */
import { structuralErrors } from '../../layout/checks/structure';
import { partitionPages, rawPageSize } from '../../layout/layout';
import type { Config, DumpForm, Layout } from '../../layout/model';
import { bitLength } from '../../layout/ranges';
import type { ByteSource } from '../../source';
import { samplePages, type Evidence, type SamplePage } from '../evidence';
import { isCredible, rankTrials, tryLayout, type Trial } from '../rank';
import { describeCodingChange, mixedOrders, otherKinds, otherShifts, otherStrengths } from './codings';
import { edgeChanges, type Change } from './edges';
import { commonCodings, fitCode, fitWornCode, tryPromising } from './fit';
import { formChanges } from './forms';

export interface Variant {
  /** An instruction, such as "Read bytes lowest bit first". */
  readonly description: string;
  /** The whole config with the change made, to its `form` if that is where it belongs. */
  readonly config: Config;
  /** The changed layout, as it is in `config`. */
  readonly layout: Layout;
  readonly evidence: Evidence;
}

interface Mend extends Trial {
  readonly description?: string;
  readonly form?: DumpForm;
}

const SAMPLE_PAGES = 24;
const MOST_VARIANTS = 3;
/** A codeword position counts as working above this share. */
const WORKING = 0.5;

const isDecodable = (layout: Layout) => structuralErrors(layout).length === 0;

function workingCodewords(evidence: Evidence): number[] {
  if (!isCredible(evidence)) return [];
  return evidence.perCodeword.flatMap(({ written, decoded }, index) =>
    decoded > WORKING * written ? [index] : [],
  );
}

function sampleFor(source: ByteSource, { partitions }: Config, layout: Layout): SamplePage[] {
  const own = partitions.filter((partition) => partition.layout === layout.name);
  const spans =
    own.length > 0 ? own.map((partition) => partitionPages(partition, layout.geometry, source.size)) : [{}];
  const pages: SamplePage[] = [];
  for (const span of spans.slice(0, SAMPLE_PAGES)) {
    const count = SAMPLE_PAGES - pages.length;
    if (count > 0) pages.push(...samplePages(source, rawPageSize(layout.geometry), { ...span, count }));
  }
  return pages;
}

/** Groups of attempts, the cheapest and likeliest first. */
function* attempts(
  source: ByteSource,
  form: DumpForm,
  base: Trial,
  pages: readonly SamplePage[],
): Generator<Mend[]> {
  const { layout } = base;
  const each = (layouts: readonly Layout[], method: (layout: Layout) => Trial | undefined): Mend[] =>
    layouts.filter(isDecodable).flatMap((other) => method(other) ?? []);
  const decoding = (other: Layout) => tryPromising(other, pages);
  const fitting = (other: Layout) => fitCode(other, pages, 'common');
  const changing = (changes: readonly Change[], method: typeof decoding): Mend[] =>
    changes.flatMap(({ description, layout: other }) =>
      each([other], method).map((mend) => ({ ...mend, description })),
    );

  const working = workingCodewords(base.evidence);
  const failing = [...layout.codewords.keys()].filter(
    (index) => !working.includes(index) && bitLength(layout.codewords[index].message) > 0,
  );
  const edges = edgeChanges(layout, failing, pages);
  if (working.length > 0) {
    yield changing(edges, (other) => tryLayout(other, pages));
    return;
  }

  const resized = [...otherStrengths(layout), ...otherShifts(layout)];
  const kinds = otherKinds(layout);
  yield each([layout, ...resized, ...kinds], fitting);
  yield each([...commonCodings(layout), ...mixedOrders(layout), ...resized, ...kinds], decoding);
  yield changing(edges, decoding);
  yield formChanges(source, layout, form, pages).flatMap(({ pages: sample, ...change }) =>
    each([change.layout], (other) => tryPromising(other, sample)).map((mend) => ({ ...mend, ...change })),
  );
  yield changing(edges, fitting);
  for (const other of [layout, ...resized]) yield each([other], (sized) => fitCode(sized, pages, 'all'));
  yield each(resized.flatMap(commonCodings), decoding);
  yield each([layout], (same) => fitWornCode(same, pages, 'all'));
}

function toVariant(config: Config, original: Layout, { layout, evidence, description, form }: Mend): Variant {
  const phrases = [...(description ? [description] : []), ...describeCodingChange(original, layout)];
  const text = new Intl.ListFormat('en').format(phrases);
  const layouts = config.layouts.map((other) => (other === original ? layout : other));
  return {
    description: text.charAt(0).toUpperCase() + text.slice(1),
    config: { ...config, layouts, ...(form && { form }) },
    layout,
    evidence,
  };
}

/** Best first, and empty if the layout works or nothing near it does. `source` has `config.form` applied. */
export function findVariants(source: ByteSource, config: Config, layoutName: string): Variant[] {
  const layout = config.layouts.find(({ name }) => name === layoutName);
  if (!layout || !isDecodable(layout) || !layout.codewords.some(({ parity }) => bitLength(parity) > 0))
    return [];
  const pages = sampleFor(source, config, layout);
  const base = tryLayout(layout, pages);
  const working = workingCodewords(base.evidence).length;
  const failed = base.evidence.perCodeword.filter(({ written }) => written > 0).length > working;
  if (pages.length === 0 || (working > 0 && !failed)) return [];

  const mends: Mend[] = [];
  const gain = ({ evidence }: Trial) => workingCodewords(evidence).length - working;
  for (const group of attempts(source, config.form ?? {}, base, pages)) {
    mends.push(...group.filter((mend) => gain(mend) > 0));
    if (mends.some(({ evidence }) => evidence.proven)) break;
  }
  const most = Math.max(...mends.map(gain));
  const variants = rankTrials(mends.filter((mend) => gain(mend) === most)).map((mend) =>
    toVariant(config, layout, mend),
  );
  return variants
    .filter(
      ({ description }, place) => variants.findIndex((other) => other.description === description) === place,
    )
    .slice(0, MOST_VARIANTS);
}
