/** Flattened device trees, which also carry FIT images. */
import { cBytes, cString, u32, utf8Text } from './bytes';

export const FDT_MAGIC = '\xd0\x0d\xfe\xed';
export const FDT_HEADER_BYTES = 40;

const TOKEN = { beginNode: 1, endNode: 2, property: 3, nop: 4 };
const MAX_DEPTH = 64;
const MAX_NAME_LENGTH = 256;

export interface FdtNode {
  readonly name: string;
  readonly properties: Map<string, Uint8Array>;
  readonly children: FdtNode[];
}

/** The size that a header states, if the header is plausible. */
export function fdtSize(header: Uint8Array): number | undefined {
  const [size, structure, strings, version] = [4, 8, 12, 20].map((offset) => u32(header, offset, true));
  return structure < size && strings <= size && version >= 16 && version <= 17 ? size : undefined;
}

/** The nodes as far as `blob` reaches and makes sense, and whether those are all of them. */
export function parseFdt(blob: Uint8Array): { root: FdtNode; whole: boolean } {
  const word = (offset: number) => u32(blob, offset, true);
  const padded = (length: number) => Math.ceil(length / 4) * 4;
  const top: FdtNode = { name: '', properties: new Map(), children: [] };
  const open = [top];

  for (let offset = word(8); offset < blob.length && open.length <= MAX_DEPTH;) {
    const token = word(offset);
    const node = open[open.length - 1];
    offset += 4;
    if (token === TOKEN.beginNode) {
      const name = cBytes(blob, offset, MAX_NAME_LENGTH);
      const child = { name: utf8Text(name), properties: new Map(), children: [] };
      node.children.push(child);
      open.push(child);
      offset += padded(name.length + 1);
    } else if (token === TOKEN.property) {
      const name = cString(blob, word(12) + word(offset + 4), MAX_NAME_LENGTH);
      node.properties.set(name, blob.subarray(offset + 8, offset + 8 + word(offset)));
      offset += 8 + padded(word(offset));
    } else if (token === TOKEN.endNode && node !== top) {
      open.pop();
      if (open.length === 1) return { root: node, whole: true };
    } else if (token !== TOKEN.nop) break;
  }
  return { root: top.children.at(0) ?? top, whole: false };
}
