/** The flattened form of a tree: a header, a stream of tokens, and a block of property names. */
import { bytesAt, hasSignature, uint32At } from '../../../binary/bytes';
import { unlessMalformed } from '../../../binary/malformed';
import { struct, u32 } from '../../../binary/struct';
import { cStringAt, utf8Text } from '../../../binary/text';

export const FDT_MAGIC = '\xd0\x0d\xfe\xed';

export const FDT_HEADER = struct(
  'fdt_header',
  {
    magic: u32,
    totalsize: u32,
    off_dt_struct: u32,
    off_dt_strings: u32,
    off_mem_rsvmap: u32,
    version: u32,
    last_comp_version: u32,
    boot_cpuid_phys: u32,
    size_dt_strings: u32,
    size_dt_struct: u32,
  },
  'big',
);

const FDT_PROPERTY = struct('fdt_property', { tag: u32, len: u32, nameoff: u32 }, 'big');

const TAG = { beginNode: 1, endNode: 2, property: 3, nop: 4, bytes: 4 };
const MAX_DEPTH = 64;
const MAX_NAME_BYTES = 256;

export interface FdtNode {
  readonly name: string;
  readonly properties: Map<string, Uint8Array>;
  readonly children: FdtNode[];
}

/** The size that a header states, if it is a plausible header. */
export function fdtSize(header: Uint8Array): number | undefined {
  if (!hasSignature(header, 0, FDT_MAGIC)) return undefined;
  const { totalsize, off_dt_struct, off_dt_strings, version } = FDT_HEADER.read(header);
  const isPlausible =
    off_dt_struct < totalsize && off_dt_strings <= totalsize && version >= 16 && version <= 17;
  return isPlausible ? totalsize : undefined;
}

const padded = (length: number) => Math.ceil(length / 4) * 4;
const newNode = (name: string): FdtNode => ({ name, properties: new Map(), children: [] });

/** The nodes as far as `blob` reaches and makes sense, and whether those are all of them. */
export function parseFdt(blob: Uint8Array): { root: FdtNode; whole: boolean } {
  const { totalsize, off_dt_struct, off_dt_strings } = FDT_HEADER.read(blob);
  const nameAt = (offset: number) => cStringAt(blob.subarray(0, offset + MAX_NAME_BYTES), offset);
  // The names come last, so the first block of a large FIT has its nodes without them.
  const hasNames = totalsize <= blob.length;
  const top = newNode('');
  const open = [top];

  function readToTheEnd(): boolean {
    for (let offset = off_dt_struct; open.length <= MAX_DEPTH;) {
      const tag = uint32At(blob, offset, 'big');
      const node = open[open.length - 1];
      if (tag === TAG.beginNode) {
        const name = nameAt(offset + TAG.bytes);
        const child = newNode(utf8Text(name));
        node.children.push(child);
        open.push(child);
        offset += TAG.bytes + padded(name.length + 1);
      } else if (tag === TAG.property) {
        const { len, nameoff } = FDT_PROPERTY.read(blob, offset);
        const value = bytesAt(blob, offset + FDT_PROPERTY.size, len);
        if (hasNames) node.properties.set(utf8Text(nameAt(off_dt_strings + nameoff)), value);
        offset += FDT_PROPERTY.size + padded(len);
      } else if (tag === TAG.endNode && node !== top) {
        open.pop();
        if (open.length === 1) return true;
        offset += TAG.bytes;
      } else if (tag === TAG.nop) offset += TAG.bytes;
      else break;
    }
    return false;
  }

  const whole = unlessMalformed(readToTheEnd) === true;
  return { root: top.children.at(0) ?? top, whole };
}
