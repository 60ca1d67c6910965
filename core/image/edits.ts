/** Changes to a partition's bytes, as plain data. A file's bytes stay in the file until their pages are written. */
import type { SourcePlan } from '../input';
import { type ByteSource, memorySource } from '../source';
import type { Extent } from '../volume';

export type Content = Uint8Array | SourcePlan;

export const sizeOf = (content: Content) => (content instanceof Uint8Array ? content.length : content.size);

/** Where edits overlap, the later one counts. */
export interface Edit extends Extent {
  /** Without any, the bytes become FF. */
  readonly content?: Content;
  /** Where in the content the bytes start. */
  readonly skip?: number;
}

export type OpenFile = (file: SourcePlan) => ByteSource;

export const openContent = (content: Content, open: OpenFile): ByteSource =>
  content instanceof Uint8Array ? memorySource(content) : open(content);

export const put = (offset: number, content: Content): Edit => ({ offset, length: sizeOf(content), content });

export function editsWithin(edits: readonly Edit[], { offset, length }: Extent): Edit[] {
  return edits.filter((edit) => edit.offset < offset + length && edit.offset + edit.length > offset);
}

export function coversWhole(edits: readonly Edit[], { offset, length }: Extent): boolean {
  return edits.some((edit) => edit.offset <= offset && edit.offset + edit.length >= offset + length);
}

/** `bytes` are those of the partition from `offset` on. */
export function applyEdits(edits: readonly Edit[], offset: number, bytes: Uint8Array, open: OpenFile): void {
  for (const edit of editsWithin(edits, { offset, length: bytes.length })) {
    const start = Math.max(offset, edit.offset);
    const part = bytes.subarray(start - offset, edit.offset + edit.length - offset);
    if (edit.content) openContent(edit.content, open).read((edit.skip ?? 0) + start - edit.offset, part);
    else part.fill(0xff);
  }
}
