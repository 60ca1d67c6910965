import { BookmarkPlus } from 'lucide-react';
import { rawPageSize } from '../../core/layout/layout';
import { roleMap } from '../../core/layout/roles';
import { CommandIcon } from '../commands/CommandButton';
import { formatLength, formatRange } from '../paint/rangeText';
import { describeStroke, useStroke } from '../paint/stroke';
import { useCursor } from '../state/cursor';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { layoutAt } from '../state/places';
import { useResults } from '../state/results';
import { Button } from '../ui';
import { describeByte } from './describe-byte';
import { BITS } from './rowContent';
import { useOwner } from './useOwner';
import type { PageData } from './usePages';
import { selectedRange, useGridCursor } from './viewStore';

/** A byte as it is stored, over what the code makes of it. */
function FlippedBits({ stored, flips }: { stored: number; flips: number }) {
  const row = (byte: number) =>
    BITS.map((bit) => ((flips >> bit) & 1 ? <mark key={bit}>{(byte >> bit) & 1}</mark> : (byte >> bit) & 1));
  return (
    <span className="byte-bits" title="Bits 7 to 0, as stored and as corrected" aria-hidden>
      {row(stored)}
      <br />
      {row(stored ^ flips)}
    </span>
  );
}

/** Tells of the drag under way, or else of the byte under the pointer or the cursor. */
export function ByteInfo({ id, pageData }: { id: string; pageData: (page: number) => PageData | undefined }) {
  const state = useCursor();
  const cursor = useGridCursor();
  const { stroke } = useStroke();
  const config = useConfig();
  const order = useResults((results) => results.order);
  const { page, offset, space } = state.hover ?? cursor;
  const [layout, data] = [layoutAt(config, page), pageData(page)];
  const source = space === 'user' ? roleMap(layout).byteOfOutput[offset] : offset;
  const exists = (page + 1) * rawPageSize(layout.geometry) <= useDump().size;
  const owner = useOwner(page * rawPageSize(layout.geometry) + source);
  const ofByte = exists ? describeByte(config, layout, { page, offset: source }, data, { order, owner }) : [];
  const facts = (stroke ? [describeStroke(stroke)] : ofByte).join(' · ');
  const selection = selectedRange(cursor);
  const selectedBits = selection.end - selection.start;

  return (
    <div className="byte-info row small">
      <span id={id} className="byte-facts grow" title={facts}>
        {facts}
      </span>
      {!stroke && data && data.flips[source] > 0 && (
        <FlippedBits stored={data.raw[source]} flips={data.flips[source]} />
      )}
      {!stroke && !state.hover && selectedBits > 8 && (
        <span className="muted">
          {formatRange(selection)} · {formatLength(selectedBits)}
        </span>
      )}
      <CommandIcon command="bookmark" icon={BookmarkPlus} />
      <Button
        variant="quiet"
        aria-label="Hex offsets"
        title="Show offsets in hex"
        aria-pressed={state.hexOffsets}
        onClick={() => useCursor.setState({ hexOffsets: !state.hexOffsets })}
      >
        Hex
      </Button>
    </div>
  );
}
