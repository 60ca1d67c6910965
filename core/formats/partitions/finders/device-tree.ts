import { cString, hasSignature, latin1Text, u32 } from '../../bytes';
import { inflated, streamReader, type Reader } from '../../compression/streams';
import { FDT_HEADER_BYTES, FDT_MAGIC, fdtSize, parseFdt, type FdtNode } from '../../fdt';
import type { Cursor, Finder } from '../cursor';
import { inBlocks, type ByteEntry } from '../entries';
import type { Sighting } from '../types';

/** Anything larger is a FIT with a kernel in it. The trees inside one are found by their own magic. */
const MAX_TREE_BYTES = 2 * 1024 * 1024;
const MAX_STRING_BYTES = 256;

function text(node: FdtNode, property: string): string | undefined {
  const value = node.properties.get(property);
  return value && cString(value, 0, MAX_STRING_BYTES);
}

function compatibles(node: FdtNode): string[] {
  const value = node.properties.get('compatible');
  return value ? latin1Text(value.subarray(0, MAX_STRING_BYTES)).split('\0') : [];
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
  const stated = parent.properties.get('#address-cells');
  const addressCells = stated && u32(stated, 0, true) < cells ? u32(stated, 0, true) : cells / 2;
  if (![1, 2].includes(addressCells) || ![1, 2].includes(cells - addressCells)) return [];
  const number = (cell: number, count: number) =>
    count === 1
      ? u32(reg, 4 * cell, true)
      : u32(reg, 4 * cell, true) * 2 ** 32 + u32(reg, 4 * cell + 4, true);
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
  const header = read(0, FDT_HEADER_BYTES);
  const size = hasSignature(header, 0, FDT_MAGIC) ? fdtSize(header) : undefined;
  if (size === undefined || size > MAX_TREE_BYTES) return [];
  const { root, whole } = parseFdt(read(0, size));
  const model = text(root, 'model');
  return partitionLists(root, []).map(({ path, parts }) => {
    const names = path.map(({ name }) => name).join('/');
    const description = `${form}${model ? ` of "${model}"` : ''}, node ${names}`;
    const { entries, notes } = inBlocks(parts, cursor.chip);
    const disabled = path.some((node) => text(node, 'status') === 'disabled');
    return {
      entries,
      notes: disabled ? [...notes, 'The device tree disables this flash.'] : notes,
      place: cursor.place('device-tree', description, size, whole ? undefined : false),
      device: [names, ...path.slice(-2).flatMap(compatibles)].join(' '),
    };
  });
}

/** A tree at any byte: on its own, inside a FIT, or appended to a kernel or a boot loader. */
export const deviceTreeFinder: Finder = {
  at: [FDT_MAGIC],
  find: (cursor) => findIn(cursor.read, cursor, 'device tree'),
};

/** A FIT may hold its trees gzipped. */
export const gzippedTreeFinder: Finder = {
  at: ['\x1f\x8b\x08'],
  find(cursor) {
    const read = streamReader(inflated(cursor.read), MAX_TREE_BYTES, (bytes) => (cursor.spent += bytes));
    return findIn(read, cursor, 'gzipped device tree');
  },
};
