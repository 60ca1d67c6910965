/** One chip may be written in several forms of its controller, as where a boot ROM reads its first blocks. */
import { popCount } from '../core/binary/bits';
import { decoderFor, samplePages, type SamplePage } from '../core/detect/evidence';
import { partitionedConfig } from '../core/detect/partitioned';
import { tryLayout } from '../core/detect/rank';
import { mapRegions } from '../core/detect/regions';
import { countVerdicts } from '../core/ecc/verdict';
import { rawBlockSize, rawPageSize, wholeChipConfig } from '../core/layout/layout';
import type { Config, Layout } from '../core/layout/model';
import { readBytes, type ByteSource } from '../core/source';
import { sequence } from './parts';
import type { PresetTrial } from './trials';

/** So many blocks are looked at from the start, and as many again spread over the rest. */
const PROBED_BLOCKS = 1024;
const MOST_SEARCHES = 6;
const SAMPLE_PAGES = 32;

function blocksToProbe(blockCount: number): number[] {
  const leading = Math.min(blockCount, PROBED_BLOCKS);
  const stride = Math.ceil(blockCount / PROBED_BLOCKS / 2) || 1;
  return [...sequence(0, leading - 1), ...sequence(leading, blockCount - 1, stride)];
}

/** The blocks whose first page mostly fails in this layout, and is not marked bad. */
function straysOf(layout: Layout, source: ByteSource, blocks: readonly number[]): number[] {
  const { geometry, marker } = layout;
  const decoder = decoderFor(layout);
  return blocks.filter((block) => {
    const page = readBytes(source, block * rawBlockSize(geometry), rawPageSize(geometry));
    const isMarked = marker && popCount(page[marker.offset]) === 0;
    const { codewords } = countVerdicts(decoder.decode(page, block * geometry.pagesPerBlock));
    return !isMarked && codewords.uncorrectable > codewords.clean + codewords.corrected;
  });
}

/** The blocks in a row that `blocks` starts with. */
const firstRun = (blocks: readonly number[]) => blocks.filter((block, place) => block === blocks[0] + place);

/** A form that checks little of the page would only hide the damage in a ruined stretch. */
function isSound({ layout, evidence }: PresetTrial, pages: readonly SamplePage[]): boolean {
  const own = tryLayout(
    layout,
    pages.filter((_, place) => evidence.pageShares[place] > 0.5),
  ).evidence;
  return own.proven && 2 * own.protectedUserBytes > layout.geometry.pageSize;
}

export interface Regions {
  readonly config: Config;
  /** The setting of each partition. */
  readonly trials: readonly PresetTrial[];
}

/** A partition for each stretch that another setting decodes. `bestFor` picks the setting for some pages. */
export function fitRegions(
  source: ByteSource,
  first: PresetTrial,
  bestFor: (pages: readonly SamplePage[]) => PresetTrial | undefined,
): Regions {
  const { geometry } = first.layout;
  const { pagesPerBlock } = geometry;
  const blockCount = Math.ceil(Math.floor(source.size / rawPageSize(geometry)) / pagesPerBlock);
  const firstStrays = straysOf(first.layout, source, blocksToProbe(blockCount));

  const found = [first];
  let strays = firstStrays;
  for (let searches = 0; strays.length > 0 && searches < MOST_SEARCHES; searches++) {
    const run = firstRun(strays);
    const pages = samplePages(source, rawPageSize(geometry), {
      count: SAMPLE_PAGES,
      firstPage: run[0] * pagesPerBlock,
      pageCount: run.length * pagesPerBlock,
    });
    const best = bestFor(pages);
    const left = best && isSound(best, pages) ? straysOf(best.layout, source, strays) : strays;
    if (best && left.length < strays.length) found.push(best);
    strays = left.length < strays.length ? left : strays.slice(run.length);
  }
  if (found.length === 1) return { config: wholeChipConfig(first.layout), trials: found };

  const layouts = found.map(({ layout }) => layout);
  const runStarts = firstStrays.filter((block, place) => firstStrays[place - 1] !== block - 1);
  const regions = mapRegions(
    source,
    layouts,
    false,
    runStarts.map((block) => block * pagesPerBlock),
  );
  const config = partitionedConfig(layouts, regions);
  const trials = config.partitions.map((partition) => {
    const { codewords } = config.layouts.find(({ name }) => name === partition.layout) ?? first.layout;
    return found.find(({ layout }) => layout.codewords === codewords) ?? first;
  });
  return { config, trials };
}
