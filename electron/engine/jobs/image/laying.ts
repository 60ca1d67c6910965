/** Where the data that is encoded lies on the chip: as the user asks, or as its export's report says. */
import { formatBlockRuns } from '../../../../core/figures';
import { outputLayout, outputPageSize } from '../../../../core/layout/layout';
import { endPage, selectRegions } from '../../../../core/volume';
import type { ImageRequest } from '../../requests';
import type { FileNode } from '../../source';
import { type Provenance, type ProvenanceOptions, reportRefusal } from './provenance';

/** Stands in for the size of a chip that is yet to be written. */
export const ENDLESS = 2 ** 50;

export interface EncodeRequest extends ImageRequest, ProvenanceOptions {
  /** Encodes for this partition alone. Otherwise the data fills the partitions in the order of their blocks. */
  readonly partition?: string;
}

export interface Laying {
  readonly partition?: string;
  readonly withSpare?: boolean;
  /** The blocks that get a marker. */
  readonly bad: readonly number[];
  /** The blocks that get no data. */
  readonly skipped: readonly number[];
  /** The image reaches at least to this page. */
  readonly endPage?: number;
}

/** Data is laid round bad blocks unless the user says otherwise, since none of it is lost that way. */
export function layingAsAsked({ config, partition, withSpare, badBlocks }: EncodeRequest): Laying {
  const bad = config.blockOverrides?.bad ?? [];
  return { partition, withSpare, bad, skipped: badBlocks === 'keep' ? [] : bad };
}

export function layingAsExported(request: EncodeRequest, data: FileNode, exported: Provenance): Laying {
  const { config } = request;
  const { partition: recorded, scheme, withSpare, unsound } = exported;
  const isKnown = config.partitions.some(({ name }) => name === recorded.name);
  const partition = request.partition ?? (isKnown ? recorded.name : undefined);
  const [{ layout, firstPage }] = selectRegions(config, ENDLESS, partition === undefined ? [] : [partition]);
  const fitsPages = exported.pageSize === outputPageSize(outputLayout(layout, { withSpare }));
  const isInPlace =
    fitsPages &&
    firstPage === recorded.firstPage &&
    layout.geometry.pagesPerBlock === recorded.geometry.pagesPerBlock;
  // Such blocks say where they belong, so they may lie anywhere.
  if (layout.blockNumber && scheme === 'block-numbers' && fitsPages)
    return {
      ...layingAsAsked({ ...request, partition, withSpare }),
      endPage: isInPlace ? endPage(recorded) : undefined,
    };
  if (scheme !== 'keep' && scheme !== 'skip') {
    throw reportRefusal(
      data,
      `has its blocks in logical order (${scheme}). Write it back with "nandscope patch"`,
    );
  }
  if (withSpare && !fitsPages)
    throw reportRefusal(data, 'holds the spare bytes of another layout. Export it without');
  const keepsUnsound = scheme === 'keep' && unsound.length > 0;
  if (!isInPlace && keepsUnsound) {
    throw reportRefusal(
      data,
      'keeps bad blocks of another place or geometry. Export it with --bad-blocks skip',
    );
  }
  const asked = layingAsAsked({ ...request, partition, withSpare });
  if (!isInPlace) return asked;

  const { pagesPerBlock } = recorded.geometry;
  const isWithin = (block: number) =>
    block * pagesPerBlock >= firstPage && block * pagesPerBlock < endPage(recorded);
  const added = asked.bad.filter((block) => isWithin(block) && !unsound.includes(block));
  if (keepsUnsound && added.length > 0) {
    const blocks = formatBlockRuns(added);
    throw reportRefusal(
      data,
      `has data where the config lists bad blocks (${blocks}). Export it with --bad-blocks skip`,
    );
  }
  const stillBad = recorded.badBlocks.filter((block) => !config.blockOverrides?.good.includes(block));
  const bad = [...new Set([...asked.bad, ...stillBad])];
  const skipped = keepsUnsound ? [] : [...asked.skipped, ...stillBad, ...recorded.reservedBlocks];
  return {
    ...asked,
    bad,
    skipped,
    endPage: data.size === recorded.output?.size ? endPage(recorded) : undefined,
  };
}
