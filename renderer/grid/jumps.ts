/** Jumps that the engine has to look for. One runs at a time, and each wraps around the dump once. */
import { create } from 'zustand';
import { rawPageSize } from '../../core/layout/layout';
import { storedRanges } from '../../core/layout/ranges';
import { roleMap } from '../../core/layout/roles';
import type { CodewordQuery, Direction } from '../../core/results/pages';
import type { Progress } from '../../core/results/progress';
import type { CodewordPosition } from '../../core/volume';
import { selectCodeword } from '../paint/brushStore';
import { offsetIn, pageInSight, showBytes, useCursor, type Space } from '../state/cursor';
import { shownConfig, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { reportError } from '../state/notices';
import { selectPartitionAt } from '../state/places';
import { type JobOptions, request } from '../state/request';
import { rescuesIn, useResults } from '../state/results';
import { currentLayout } from '../state/selection';
import { showGrid } from '../state/stage';

interface JumpState {
  readonly running?: AbortController;
  readonly share?: number;
  /** Said when a jump finds nothing. */
  readonly miss?: string;
}

export const useJump = create<JumpState>(() => ({}));

export function cancelJump() {
  useJump.getState().running?.abort();
  useJump.setState({}, true);
}

useDumpStore.subscribe(cancelJump);
useDocument.subscribe(cancelJump);
useCursor.subscribe(({ cursor }, before) => cursor !== before.cursor && cancelJump());

/** A place in a page: a byte or a codeword. */
interface Spot {
  readonly page: number;
  readonly index: number;
}

function startJump() {
  cancelJump();
  const running = new AbortController();
  useJump.setState({ running });
  const { id: dump = 0, size = 0 } = useDumpStore.getState().dump ?? {};
  const pageBytes = rawPageSize(currentLayout().geometry);
  return {
    target: { dump, config: shownConfig(useDocument.getState()) },
    options: {
      signal: running.signal,
      onProgress: ({ done, total }: Progress) => useJump.setState({ share: done / total }),
    },
    ends: {
      forward: { page: 0, index: -1 },
      backward: { page: Math.floor(size / pageBytes) - 1, index: pageBytes },
    },
    /** Runs the jump. Its `work` says whether it found anything. */
    async run(miss: string, work: () => Promise<boolean>) {
      const found = await work().catch(reportError);
      if (!running.signal.aborted) useJump.setState(found === false ? { miss } : {}, true);
    },
  };
}

/** The cursor, counted in `space`, or the top of the page in sight if the user has scrolled away. */
function startingByte(space: Space): Spot {
  const { cursor, reveal } = useCursor.getState();
  const page = pageInSight();
  const atTop = page !== cursor.page || (cursor.offset === 0 && reveal?.how !== 'centre');
  return { page, index: atTop ? -1 : offsetIn(space, currentLayout(), cursor) };
}

/** A search goes through the user data, or through whole pages while none is painted. */
const searchedSpace = (): Space => (currentLayout().user.length > 0 ? 'user' : 'raw');

export function jumpToPattern(pattern: Uint8Array, ignoreCase: boolean, direction: Direction) {
  const { target, options, ends, run } = startJump();
  const search = ({ page, index }: Spot) =>
    request(
      'search',
      { ...target, query: { pattern, ignoreCase, direction, from: { page, offset: index } } },
      options,
    );

  return run('Not found', async () => {
    const hit = (await search(startingByte(searchedSpace()))) ?? (await search(ends[direction]));
    if (!hit) return false;
    selectPartitionAt(hit.page);
    const { byteOfOutput, outputOfByte } = roleMap(currentLayout());
    const pageEnd = (searchedSpace() === 'user' ? byteOfOutput : outputOfByte).length;
    showBytes(hit.page, hit.offset, Math.min(pageEnd, hit.offset + pattern.length) - 1, searchedSpace());
    return true;
  });
}

/** The codeword that the last jump reached, for as long as the cursor stays where it put it. */
let reached: { spot: Spot; cursor: unknown } | undefined;

function startingCodeword(): Spot {
  const { page, index } = startingByte('raw');
  if (reached?.cursor === useCursor.getState().cursor && reached.spot.page === page) return reached.spot;
  const { segments, segmentOfByte } = roleMap(currentLayout());
  const before = index < 0 ? [] : segments.slice(0, segmentOfByte[index] + 1);
  return { page, index: before.findLast(({ codeword }) => codeword !== undefined)?.codeword ?? -1 };
}

/** Puts the cursor on a codeword's first flipped byte, or else on its first byte. */
export async function showCodeword({ page, codeword }: CodewordPosition, job?: JobOptions) {
  selectPartitionAt(page);
  const layout = currentLayout();
  const dump = useDumpStore.getState().dump?.id ?? 0;
  const range = { firstPage: page, pageCount: 1 };
  const { flips } = await request('readPages', { dump, layout, range, rescues: rescuesIn(range) }, job);
  const { message = [], parity = [] } = layout.codewords.at(codeword) ?? {};
  const ranges = [...storedRanges(message), ...parity];
  const isInCodeword = (byte: number) =>
    ranges.some(({ start, end }) => start < byte * 8 + 8 && byte * 8 < end);
  const flipped = flips.findIndex((bits, byte) => bits > 0 && isInCodeword(byte));
  const offset = flipped < 0 ? (ranges.at(0)?.start ?? 0) >> 3 : flipped;
  showGrid();
  selectCodeword(codeword);
  showBytes(page, offset, offset);
}

export function jumpToCodeword(kind: CodewordQuery['kind'], direction: Direction) {
  const { target, options, ends, run } = startJump();
  const find = ({ page, index }: Spot) =>
    request(
      'findCodeword',
      {
        ...target,
        rescues: useResults.getState().rescues,
        query: { kind, direction, from: { page, codeword: index } },
      },
      options,
    );

  return run(kind === 'corrected' ? 'No corrected codeword' : 'No failed codeword', async () => {
    const hit = (await find(startingCodeword())) ?? (await find(ends[direction]));
    if (!hit) return false;
    await showCodeword(hit, options);
    reached = { spot: { page: hit.page, index: hit.codeword }, cursor: useCursor.getState().cursor };
    return true;
  });
}
