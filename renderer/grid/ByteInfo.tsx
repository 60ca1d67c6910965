import { fileOrigin, filesOf } from '../../core/input';
import { rawPageSize } from '../../core/layout/layout';
import type { Config, Layout } from '../../core/layout/model';
import { roleMap, segmentsOfByte } from '../../core/layout/roles';
import type { DataPosition } from '../../core/results/pages';
import { offsetInPartition, partitionPlan } from '../../core/volume';
import { formatLength, formatRange } from '../paint/rangeText';
import { describeRole } from '../paint/roleNames';
import { describeStroke, useStroke } from '../paint/stroke';
import { useCursor } from '../state/cursor';
import { useConfig } from '../state/document';
import { useDumpStore } from '../state/dump';
import { regionAt } from '../state/places';
import { useLayout } from '../state/selection';
import { Button } from '../ui';
import { baseName, formatHex, HEX_BYTES } from '../ui/format';
import { describeVerdict } from './PageHeader';
import { isMarker } from './rowContent';
import type { PageData } from './usePages';
import { selectedRange, useGridCursor } from './viewStore';

/** Where the byte lands in its partition's file, with bad blocks kept. */
function outputOffset(config: Config, layout: Layout, page: number, dumpOffset: number): number | undefined {
  const region = regionAt(config, page);
  return region?.layout.name === layout.name
    ? offsetInPartition(partitionPlan(region), dumpOffset)
    : undefined;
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

function describeByte(config: Config, layout: Layout, place: DataPosition, data?: PageData): string[] {
  const { page, offset } = place;
  const segments = segmentsOfByte(roleMap(layout), offset);
  if (segments.length === 0) return [];
  const { codeword } = segments[0];
  const verdict = codeword === undefined ? undefined : data?.verdicts?.[codeword];
  const dumpOffset = page * rawPageSize(layout.geometry) + offset;
  const output = outputOffset(config, layout, page, dumpOffset);
  const inOob = offset - layout.geometry.pageSize;
  return [
    `Page ${page}, byte ${offset}${inOob < 0 ? '' : ` (OOB ${inOob})`}`,
    ...(isMarker(layout, offset) ? ['bad-block marker'] : []),
    segments.map(describeRole).join(' | ') + (verdict === undefined ? '' : ` (${describeVerdict(verdict)})`),
    ...(data?.flips[offset]
      ? [`${HEX_BYTES[data.raw[offset]]} → ${HEX_BYTES[data.raw[offset] ^ data.flips[offset]]}`]
      : []),
    ...describeOrigin(dumpOffset),
    output === undefined ? 'not exported' : `output ${formatHex(output)}`,
  ];
}

/** Tells of the drag under way, or else of the byte under the pointer or the cursor. */
export function ByteInfo({ id, pageData }: { id: string; pageData: (page: number) => PageData | undefined }) {
  const state = useCursor();
  const cursor = useGridCursor();
  const { stroke } = useStroke();
  const [config, layout] = [useConfig(), useLayout()];
  const { page, offset, space } = state.hover ?? cursor;
  const source = space === 'user' ? roleMap(layout).byteOfOutput[offset] : offset;
  const facts = stroke
    ? [describeStroke(stroke)]
    : describeByte(config, layout, { page, offset: source }, pageData(page));
  const selection = selectedRange(cursor);
  const selectedBits = selection.end - selection.start;

  return (
    <div className="byte-info row small">
      <span id={id} className="grow truncate">
        {facts.join(' · ')}
      </span>
      {!stroke && !state.hover && selectedBits > 8 && (
        <span className="muted">
          {formatRange(selection)} · {formatLength(selectedBits)}
        </span>
      )}
      <Button
        variant="quiet"
        title="Show offsets in hex"
        aria-pressed={state.hexOffsets}
        onClick={() => useCursor.setState({ hexOffsets: !state.hexOffsets })}
      >
        Hex offsets
      </Button>
    </div>
  );
}
