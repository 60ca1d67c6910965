/** What the hover line says of a byte, as short phrases. */
import { fileOrigin, filesOf } from '../../core/input';
import { outputPageSize, rawPageSize } from '../../core/layout/layout';
import type { Config, Layout } from '../../core/layout/model';
import { roleMap, segmentsOfByte } from '../../core/layout/roles';
import type { BlockMapResult } from '../../core/results/block-map';
import type { FileOwner } from '../../core/results/files';
import type { DataPosition } from '../../core/results/pages';
import { describeRole } from '../paint/roleNames';
import { describeBlockPlace, placeOfBlock } from '../state/block-order';
import { useDumpStore } from '../state/dump';
import { regionAt } from '../state/places';
import { baseName, formatHex, HEX_BYTES, visibleText } from '../ui/format';
import { describeVerdict } from './PageHeader';
import { BITS, isMarker } from './rowContent';
import type { PageData } from './usePages';

/** "bit 0 flipped: E4 → E5". Under a scrambler the grid shows a third value, so all three are named. */
function describeValue({ raw, flips, corrected }: PageData, offset: number, { scrambler }: Layout): string[] {
  const [stored, repaired, plain] = [raw[offset], raw[offset] ^ flips[offset], corrected[offset]].map(
    (byte) => HEX_BYTES[byte],
  );
  const bits = BITS.filter((bit) => (flips[offset] >> bit) & 1);
  if (bits.length === 0) return scrambler ? [`stored ${stored}, plain ${plain}`] : [];
  const values = scrambler
    ? `stored ${stored}, corrected ${repaired}, plain ${plain}`
    : `${stored} → ${repaired}`;
  return [`${bits.length === 1 ? 'bit' : 'bits'} ${bits.join(', ')} flipped: ${values}`];
}

/** A controller trades two bytes, to keep data out of the place where a chip has its bad-block marker. */
function describeSwap(layout: Layout, offset: number): string[] {
  const pair = layout.swaps.find((bytes) => bytes.includes(offset));
  if (!pair) return [];
  const other = pair[0] === offset ? pair[1] : pair[0];
  const { outputOfByte } = roleMap(layout);
  const [isExported, isOtherExported] = [offset, other].map((byte) => outputOfByte[byte] >= 0);
  if (isExported === isOtherExported) return [`swapped with byte ${other}`];
  return [
    isExported ? `swapped: holds the data of byte ${other}` : `swapped: its data is stored in byte ${other}`,
  ];
}

/** Where a byte of the dump lies in the user's files. One of several files is named. */
function describeOrigin(dumpOffset: number): string[] {
  const { dump } = useDumpStore.getState();
  if (!dump || dumpOffset >= dump.size) return [];
  const [run] = fileOrigin(dump.plan, dumpOffset, 1);
  if (run.kind === 'lost') return ['missing from the capture'];
  const name = filesOf(dump.spec).length > 1 ? baseName(run.file) : 'file';
  return [`${run.kind === 'unpacked' ? 'unpacked ' : ''}${name} ${formatHex(run.offset)}`];
}

/** Where the byte lands in its partition's file. Until the order of the blocks is known, they count as they lie. */
function describeOutput(
  config: Config,
  layout: Layout,
  { page, offset }: DataPosition,
  order?: BlockMapResult,
) {
  const { pagesPerBlock } = layout.geometry;
  const block = Math.floor(page / pagesPerBlock);
  const region = regionAt(config, page);
  const place = order && placeOfBlock(order, block, region?.partition.name);
  const index = order ? place?.index : region && block - region.partition.startBlock;
  const inPage = roleMap(layout).outputOfByte[offset];
  const pagesBefore = (index ?? 0) * pagesPerBlock + (page % pagesPerBlock);
  const addresses = describeBlockPlace(place, block);
  return [
    ...(addresses.length > 0 ? [[`physical block ${block}`, ...addresses].join(', ')] : []),
    index === undefined || inPage < 0
      ? 'not exported'
      : `output ${formatHex(pagesBefore * outputPageSize(layout) + inPage)}`,
  ];
}

/** `offset` counts in the raw page. */
export function describeByte(
  config: Config,
  layout: Layout,
  place: DataPosition,
  data: PageData | undefined,
  { order, owner }: { order?: BlockMapResult; owner?: FileOwner },
): string[] {
  const { page, offset } = place;
  const segments = segmentsOfByte(roleMap(layout), offset);
  if (segments.length === 0) return [];
  const { codeword } = segments[0];
  const verdict = codeword === undefined ? undefined : data?.verdicts?.[codeword];
  const dumpOffset = page * rawPageSize(layout.geometry) + offset;
  const inOob = offset - layout.geometry.pageSize;
  return [
    `Page ${page}, byte ${offset}${inOob < 0 ? '' : ` (OOB ${inOob})`}`,
    ...(isMarker(layout, offset) ? ['bad-block marker'] : []),
    ...describeSwap(layout, offset),
    segments.map(describeRole).join(' | ') + (verdict === undefined ? '' : ` (${describeVerdict(verdict)})`),
    ...(data ? describeValue(data, offset, layout) : []),
    ...describeOwner(owner),
    ...describeOrigin(dumpOffset),
    ...describeOutput(config, layout, place, order),
  ];
}

function describeOwner(owner?: FileOwner): string[] {
  if (!owner) return [];
  const { fileSystem, path, state } = owner;
  return [`in ${visibleText(fileSystem + path)}${state === 'live' ? '' : ` (${state})`}`];
}
