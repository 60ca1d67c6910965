/** In rising order of concern, so that the higher one wins where partitions overlap. */
export const BLOCK_HEALTHS = [
  'uncovered',
  'pending',
  'unchecked',
  'erased',
  'clean',
  'corrected',
  'worn',
  'reserved',
  'failed',
  'bad',
] as const;

/**
 * `pending` is not scanned yet, `worn` has a codeword near the limit of its code, and `reserved` is set aside
 * for an on-flash bad-block table.
 */
export type BlockHealth = (typeof BLOCK_HEALTHS)[number];

/** The health of consecutive blocks. Each array has one entry per block. */
export interface ChipMap {
  readonly firstBlock: number;
  readonly rawBlockSize: number;
  /** Indices into BLOCK_HEALTHS. */
  readonly health: Uint8Array;
  /** Corrected bits, and flips in erased codewords. */
  readonly flips: Uint32Array;
  /** The most flips in one codeword. */
  readonly worst: Uint16Array;
  /** Uncorrectable codewords. */
  readonly failed: Uint32Array;
}

export function healthCode(health: BlockHealth): number {
  return BLOCK_HEALTHS.indexOf(health);
}

export function emptyChipMap(blockCount: number, rawBlockSize: number, firstBlock = 0): ChipMap {
  return {
    firstBlock,
    rawBlockSize,
    health: new Uint8Array(blockCount),
    flips: new Uint32Array(blockCount),
    worst: new Uint16Array(blockCount),
    failed: new Uint32Array(blockCount),
  };
}

/** A copy of the entries `[from, to)`. */
export function sliceChipMap(map: ChipMap, from: number, to: number): ChipMap {
  return {
    firstBlock: map.firstBlock + from,
    rawBlockSize: map.rawBlockSize,
    health: map.health.slice(from, to),
    flips: map.flips.slice(from, to),
    worst: map.worst.slice(from, to),
    failed: map.failed.slice(from, to),
  };
}

/** Draws `part` into `map`, keeping the worse figure of each block. Their block sizes may differ. */
export function overlayChipMap(map: ChipMap, part: ChipMap): void {
  const scale = part.rawBlockSize / map.rawBlockSize;
  for (let from = 0; from < part.health.length; from++) {
    const block = part.firstBlock + from;
    const start = Math.max(0, Math.floor(block * scale) - map.firstBlock);
    const end = Math.min(map.health.length, Math.ceil((block + 1) * scale) - map.firstBlock);
    for (let to = start; to < end; to++) {
      map.health[to] = Math.max(map.health[to], part.health[from]);
      map.flips[to] = Math.max(map.flips[to], part.flips[from]);
      map.worst[to] = Math.max(map.worst[to], part.worst[from]);
      map.failed[to] = Math.max(map.failed[to], part.failed[from]);
    }
  }
}
