import { type KeyboardEvent, type PointerEvent, useState } from 'react';
import { layoutOf, rawBlockSize } from '../../core/layout/layout';
import type { Partition } from '../../core/layout/model';
import { withBorderMoved } from '../partitions/changes';
import { goToPage } from '../state/cursor';
import { editConfig, useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { selectPartition, usePartition } from '../state/selection';

const MOST_LANES = 3;
const SNAP_PIXELS = 5;
const KEY_STEPS: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowUp: 1,
  PageDown: -16,
  PageUp: 16,
};

/** A partition as blocks `[start, end)` of its own size. */
interface Band {
  readonly partition: Partition;
  readonly start: number;
  readonly end: number;
  readonly blockCount: number;
  readonly pixelsPerBlock: number;
  readonly pagesPerBlock: number;
  lane: number;
}

type Side = 'start' | 'end';

/** The partitions as bands above the chip map's cells. Overlapping partitions get a lane each. */
export function PartitionBands({ pixelsPerByte }: { pixelsPerByte: number }) {
  const config = useConfig();
  const { size } = useDump();
  const bands = config.partitions
    .map((partition): Band => {
      const { geometry } = layoutOf(config, partition);
      const blockCount = Math.ceil(size / rawBlockSize(geometry));
      const end = partition.endBlock === -1 ? blockCount : Math.min(blockCount, partition.endBlock + 1);
      const pixelsPerBlock = pixelsPerByte * rawBlockSize(geometry);
      return {
        partition,
        start: partition.startBlock,
        end,
        blockCount,
        pixelsPerBlock,
        pagesPerBlock: geometry.pagesPerBlock,
        lane: 0,
      };
    })
    .filter(({ start, end }) => start < end);

  const laneEnds: number[] = [];
  for (const band of bands.toSorted((a, b) => a.start * a.pixelsPerBlock - b.start * b.pixelsPerBlock)) {
    const free = laneEnds.findIndex((end) => end <= band.start * band.pixelsPerBlock + 1e-6);
    band.lane = free >= 0 ? free : Math.min(MOST_LANES - 1, laneEnds.length);
    laneEnds[band.lane] = band.end * band.pixelsPerBlock;
  }
  const borders = bands.flatMap(({ start, end, pixelsPerBlock }) => [
    start * pixelsPerBlock,
    end * pixelsPerBlock,
  ]);

  return (
    <div className="partition-bands" role="group" aria-label="Partition bands" data-lanes={laneEnds.length}>
      {bands.map((band) => (
        <PartitionBand key={band.partition.name} band={band} borders={borders} />
      ))}
    </div>
  );
}

function PartitionBand({ band, borders }: { band: Band; borders: number[] }) {
  const { partition, blockCount, pixelsPerBlock, pagesPerBlock, lane } = band;
  const { name } = partition;
  const selected = usePartition().name === name;
  const [held, setHeld] = useState<{ side: Side; block: number; x: number }>();
  const shown = (side: Side) => (held?.side === side ? held.block : band[side]);
  const [start, end] = [shown('start'), shown('end')];

  const bounds = (side: Side) => (side === 'start' ? [0, band.end - 1] : [band.start + 1, blockCount]);
  const clamp = (side: Side, block: number) => Math.max(bounds(side)[0], Math.min(bounds(side)[1], block));

  function resize(side: Side, block: number) {
    if (block !== band[side]) editConfig((config) => withBorderMoved(config, name, side, block, blockCount));
  }

  const handle = (side: Side) => (
    <div
      className="band-handle"
      data-side={side}
      role="slider"
      tabIndex={selected ? 0 : -1}
      aria-label={`${side === 'start' ? 'First' : 'Last'} block of ${name}`}
      aria-valuemin={0}
      aria-valuemax={blockCount - 1}
      aria-valuenow={side === 'start' ? start : end - 1}
      onPointerDown={({ currentTarget, pointerId, clientX }: PointerEvent) => {
        currentTarget.setPointerCapture(pointerId);
        selectPartition(name);
        setHeld({ side, block: band[side], x: clientX });
      }}
      onPointerMove={({ clientX, altKey }: PointerEvent) => {
        if (!held) return;
        const origin = band[side] * pixelsPerBlock;
        const x = origin + clientX - held.x;
        const border = borders.find((at) => !altKey && at !== origin && Math.abs(at - x) < SNAP_PIXELS);
        setHeld({ ...held, block: clamp(side, Math.round((border ?? x) / pixelsPerBlock)) });
      }}
      onPointerUp={() => held && resize(side, held.block)}
      onLostPointerCapture={() => setHeld(undefined)}
      onKeyDown={({ key }: KeyboardEvent) => {
        const step = KEY_STEPS[key];
        if (step) resize(side, clamp(side, band[side] + step));
        else if (key === 'Escape') setHeld(undefined);
      }}
    />
  );

  const blocks = `${start}–${end - 1}`;
  return (
    <div
      className="band"
      data-selected={selected}
      data-held={held?.side}
      style={{ left: start * pixelsPerBlock, width: (end - start) * pixelsPerBlock, gridRow: lane + 1 }}
    >
      <button
        type="button"
        tabIndex={-1}
        title={`${name}: blocks ${blocks}`}
        onClick={() => {
          selectPartition(name);
          goToPage(band.start * pagesPerBlock);
        }}
      >
        <span className="truncate">{name}</span> <span className="muted">{blocks}</span>
      </button>
      {handle('start')}
      {handle('end')}
      {held && <span className="tooltip band-tip">Blocks {blocks}</span>}
    </div>
  );
}
