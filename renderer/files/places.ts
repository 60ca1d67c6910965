/** Between a file's bytes and the chip's. The window has one selection, so each follows the other. */
import { useEffect } from 'react';
import { InputError } from '../../core/errors';
import type { CodewordPosition } from '../../core/volume';
import { focusGrid } from '../grid/fields';
import { showCodeword } from '../grid/jumps';
import { useCursor } from '../state/cursor';
import { useFiles } from '../state/files';
import { notify, reportError } from '../state/notices';
import { cursorInDump, selectDumpBytes } from '../state/places';
import { type JobOptions, request } from '../state/request';
import type { TreeNode } from './tree';
import { reveal, useView } from './view';

/** The cursor as a file last left it. Any other is the user's own move. */
let followed: unknown;

async function moveCursorToByte({ at, entry }: TreeNode, offset: number, job?: JobOptions): Promise<boolean> {
  const { inputs } = useFiles.getState();
  if (!inputs || entry.type !== 'file' || offset >= entry.size) return false;
  const dumpOffset = await request('locateInFile', { ...inputs, at, offset }, job);
  if (dumpOffset !== null) selectDumpBytes(dumpOffset);
  followed = useCursor.getState().cursor;
  return dumpOffset !== null;
}

export async function showFailure(position: CodewordPosition) {
  await showCodeword(position);
  followed = useCursor.getState().cursor;
  focusGrid();
}

/** Goes to the chosen byte. With none chosen, a damaged file leads to its first failed codeword. */
export async function showOnChip(node: TreeNode, offset?: number) {
  const { damaged, damagedCodewords = [], codewords = [] } = node.entry;
  const range =
    offset === undefined ? 0 : damaged.findIndex(([start, end]) => start <= offset && offset < end);
  const failure = damagedCodewords[range]?.at(0) ?? (offset === undefined ? codewords.at(0) : undefined);
  if (failure) return showFailure(failure);
  const wanted = offset ?? damaged.at(0)?.[0] ?? 0;
  if (await moveCursorToByte(node, wanted)) return focusGrid();
  // Where the file breaks off is the nearest that the chip has to show.
  const lostFrom = damaged.at(range)?.[0];
  const isNear = range >= 0 && !!lostFrom && (await moveCursorToByte(node, lostFrom - 1));
  if (isNear) focusGrid();
  const text = isNear
    ? 'That part is not on the chip. This is where the bytes before it lie.'
    : 'That byte is stored nowhere: the file has a hole there, or has lost that part.';
  notify({ tone: 'info', passing: true, text });
}

export async function showCurrentOnChip() {
  const { current, bytes } = useView.getState();
  if (!current) throw new InputError('Pick a file in the Files stage first.');
  await showOnChip(current, bytes?.start);
}

/** For as long as the Files stage shows a listing. */
export function useSharedSelection() {
  useEffect(() => {
    const { inputs } = useFiles.getState();
    const { cursor, reveal: wasMoved } = useCursor.getState();
    let controller = new AbortController();
    if (inputs && cursor !== followed && (wasMoved ?? cursor !== useCursor.getInitialState().cursor)) {
      request('fileAtDumpOffset', { ...inputs, offset: cursorInDump() }, { signal: controller.signal })
        .then((owner) => owner && reveal(owner.at, { start: owner.offset, end: owner.offset + 1 }))
        .catch(reportError);
    }
    const stopFollowing = useView.subscribe(({ current, bytes }, before) => {
      if (!current || (current === before.current && bytes === before.bytes)) return;
      controller.abort();
      controller = new AbortController();
      moveCursorToByte(current, bytes?.start ?? 0, { signal: controller.signal }).catch(reportError);
    });
    return () => {
      stopFollowing();
      controller.abort();
    };
  }, []);
}
