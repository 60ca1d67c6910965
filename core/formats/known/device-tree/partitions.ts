import { uint32At, uint64At } from '../../../binary/bytes';
import { beforeNul, utf8Text } from '../../../binary/text';
import { finding } from '../../../findings';
import { GZIP_MAGIC, inflated } from '../../compression/deflate';
import { streamReader } from '../../compression/streams';
import { type ByteEntry, inBlocks } from '../../model/byte-entries';
import type { Reader } from '../../model/reader';
import type { Cursor, Finder, Sighting } from '../../model/table';
import { FDT_HEADER, FDT_MAGIC, type FdtNode, fdtSize, parseFdt } from './fdt';

/** Anything larger is a FIT with a kernel in it. The trees inside one are found by their own magic. */
const MAX_TREE_BYTES = 2 * 1024 * 1024;
const MAX_STRING_BYTES = 256;

function text(node: FdtNode, property: string): string | undefined {
  const value = node.properties.get(property);
  return value && utf8Text(beforeNul(value.subarray(0, MAX_STRING_BYTES)));
}

function compatibles(node: FdtNode): string[] {
  const value = node.properties.get('compatible');
  return value ? utf8Text(value.subarray(0, MAX_STRING_BYTES)).split('\0') : [];
}

/** The children that are partitions, in today's binding or in the older one that puts them under the flash. */
function partitionNodes(node: FdtNode): FdtNode[] {
  const placed = node.children.filter((child) => child.properties.has('reg'));
  if (node.name === 'partitions' || compatibles(node).includes('fixed-partitions')) return placed;
  const isFlash = /nand|flash|nfc/i.test([node.name, ...compatibles(node)].join());
  return placed.filter(
    (child) =>
      !child.properties.has('compatible') &&
      (child.name.startsWith('partition') ||
        (isFlash && (child.properties.get('reg')?.length ?? 0) >= 8 && child.children.length === 0)),
  );
}

function toEntry(node: FdtNode, parent: FdtNode): ByteEntry[] {
  const reg = node.properties.get('reg') ?? new Uint8Array(0);
  const cells = reg.length / 4;
  const property = parent.properties.get('#address-cells');
  const stated = property?.length === 4 ? uint32At(property, 0, 'big') : Infinity;
  const addressCells = stated < cells ? stated : cells / 2;
  if (![1, 2].includes(addressCells) || ![1, 2].includes(cells - addressCells)) return [];
  const number = (cell: number, count: number) => (count === 1 ? uint32At : uint64At)(reg, 4 * cell, 'big');
  const name = text(node, 'label') ?? node.name.split('@')[0];
  const size = number(addressCells, cells - addressCells) || undefined;
  return [{ name, offset: number(0, addressCells), size, readOnly: node.properties.has('read-only') }];
}

/** Each node that lists partitions, with the nodes above it. Partitions within partitions are left out. */
function partitionLists(node: FdtNode, above: readonly FdtNode[]): { path: FdtNode[]; parts: ByteEntry[] }[] {
  const path = [...above, node];
  const parts = partitionNodes(node).flatMap((child) => toEntry(child, node));
  return parts.length > 0 ? [{ path, parts }] : node.children.flatMap((child) => partitionLists(child, path));
}

function findIn(read: Reader, cursor: Cursor, form: string): Sighting[] {
  const size = fdtSize(read(0, FDT_HEADER.size));
  if (size === undefined || size > MAX_TREE_BYTES) return [];
  const { root, whole } = parseFdt(read(0, size));
  const model = text(root, 'model');
  return partitionLists(root, []).map(({ path, parts }) => {
    const names = path.map(({ name }) => name).join('/');
    const description = `${form}${model ? ` of "${model}"` : ''}, node ${names}`;
    const { entries, findings } = inBlocks(parts, cursor.chip);
    const disabled = path.some((node) => text(node, 'status') === 'disabled');
    return {
      entries,
      findings: disabled ? [...findings, finding('table-flash-disabled', {})] : findings,
      place: cursor.place(description, size, whole ? undefined : false),
      device: [names, ...path.slice(-2).flatMap(compatibles)].join(' '),
    };
  });
}

/** A tree at any byte: on its own, inside a FIT, or appended to a kernel or a boot loader. */
export const treeFinder: Finder = {
  at: [FDT_MAGIC],
  find: (cursor) => findIn(cursor.read, cursor, 'device tree'),
};

/** A FIT may hold its trees gzipped. */
export const gzippedTreeFinder: Finder = {
  at: [GZIP_MAGIC],
  find(cursor) {
    const read = streamReader(inflated(cursor.read), MAX_TREE_BYTES, cursor.charge);
    return findIn(read, cursor, 'gzipped device tree');
  },
};
