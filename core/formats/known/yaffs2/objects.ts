/** From chunks to objects. An object's number is used again once it is deleted, so each number has several lives. */
import { isRuined, type Volume } from '../../../volume';
import { type Inode, lostInode, type Metadata } from '../../model/files';
import { type Change, hole } from '../../model/history';
import { numberAsName } from '../../model/names-in-log';
import { bytesOf } from '../../reader';
import type { Chunk, Chunks } from './chunks';
import { type Header, HEADER_BYTES, OBJECT_TYPE, readHeader } from './header';

/** Deleting an object moves it into one of these folders. */
const UNLINKED = [3, 4];

export interface Step {
  readonly chunk: Chunk;
  readonly header?: Header;
  /** Its bytes are ruined. What `header` says then comes from the tags and from the header before it. */
  readonly ruin?: Metadata;
}

export interface Life {
  readonly number: number;
  /** Up to its deletion. */
  readonly steps: Step[];
  ended?: 'unlinked' | 'replaced';
  /** Of the last header that concerns it. */
  lastOrder: number;
}

export const lastHeader = ({ steps }: Life): Step | undefined => steps.findLast(({ header }) => header);

function stepOf(volume: Volume, { place }: Chunks, chunk: Chunk, before?: Header): Step {
  if (chunk.chunk > 0) return { chunk };
  const offset = chunk.page * place.stride;
  const stored = { offset, length: HEADER_BYTES };
  const own = isRuined(volume, offset, HEADER_BYTES)
    ? undefined
    : readHeader(bytesOf(volume, offset, place.dataBytes), chunk.object, place.headerOrder);
  if (own) return { chunk, header: { ...own, inode: { ...own.inode, metadata: [stored] } } };

  const ruin = { ...stored, checksum: 'fails' } as const;
  const { extra, bytes, object } = chunk;
  const inode: Inode =
    before?.inode ?? lostInode(object, extra?.type === OBJECT_TYPE.directory ? 'dir' : 'file', ruin);
  const size = extra?.type === OBJECT_TYPE.file ? bytes : inode.size;
  const parent = extra?.parent ?? before?.parent ?? 0;
  return {
    chunk,
    ruin,
    header: { name: numberAsName(object), ...before, shadows: undefined, parent, inode: { ...inode, size } },
  };
}

/** Each number's lives, oldest first. */
export function livesOf(volume: Volume, chunks: Chunks): Map<number, Life[]> {
  const lives = new Map<number, Life[]>();
  for (const chunk of chunks.all) {
    const own = lives.get(chunk.object) ?? [];
    lives.set(chunk.object, own);
    let life = own.at(-1);
    const step = stepOf(volume, chunks, chunk, life && !life.ended ? lastHeader(life)?.header : undefined);
    const isDeletion = step.header !== undefined && UNLINKED.includes(step.header.parent);
    // A file that is still open goes on being written after it is unlinked.
    if (!life || (life.ended && step.header && !isDeletion))
      own.push((life = { number: chunk.object, steps: [], lastOrder: 0 }));
    if (step.header) life.lastOrder = chunk.order;
    if (isDeletion) life.ended ??= 'unlinked';
    else life.steps.push(step);

    const shadowed = lives.get(step.header?.shadows ?? 0)?.at(-1);
    if (shadowed && shadowed !== life) shadowed.ended = 'replaced';
  }
  return lives;
}

/** A header cuts the file to its size, and data after it makes the file longer. */
export function changesOf({ steps }: Pick<Life, 'steps'>, { place }: Chunks, first: Inode): Change[] {
  let inode = { ...first, size: 0 };
  return steps.map(({ chunk, header }): Change => {
    const { order } = chunk;
    if (header) return { order, cut: header.inode.size, inode: (inode = header.inode), endsVersion: true };
    const start = (chunk.chunk - 1) * place.dataBytes;
    if (start + chunk.bytes > inode.size) inode = { ...inode, size: start + chunk.bytes };
    const data = { kind: 'copied', offset: chunk.page * place.stride, length: chunk.bytes } as const;
    return { order, inode, write: { start, runs: [data, hole(chunk.bytes, place.dataBytes)] } };
  });
}
