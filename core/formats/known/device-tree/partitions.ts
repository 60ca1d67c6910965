import { uint32At, uint64At } from '../../../binary/bytes';
import { beforeNul, utf8Text } from '../../../binary/text';
import { finding } from '../../../findings';
import { GZIP_MAGIC, inflated } from '../../compression/deflate';
import { streamReader } from '../../compression/streams';
import { type ByteEntry, inBlocks } from '../../model/byte-entries';
import type { Reader } from '../../reader';
import type { Cursor, Finder, Sighting } from '../../model/table';
import { COMMAND_LINE_TRUST, MTDPARTS, parseMtdparts } from '../mtdparts';
import { FDT_HEADER, FDT_MAGIC, type FdtNode, fdtSize, parseFdt } from './fdt';
import { childNamed, extentOf, numberIn } from './fit-images';

/** Anything larger is a FIT with a kernel in it. The trees inside one are found by their own magic. */
const MAX_TREE_BYTES = 2 * 1024 * 1024;
const MAX_FIT_BYTES = 64 * 1024 * 1024;
const MAX_STRING_BYTES = 256;
/** A controller's children are its chips. */
const CHIP_NODE = /^(nand|nandcs|flash|cs|chip)(@|$)/;
const FIRMWARE = /^(denx,(fit|uimage)|openwrt,uimage|brcm,trx)$/;
/** A kernel's own tree goes before others on the chip, such as the boot loader's. */
const DEFAULT_TREE_TRUST = 82;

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
  // The root's compatible names a board, which may be named for its flash.
  if (node.name === '') return [];
  const placed = node.children.filter((child) => child.properties.has('reg'));
  if (node.name === 'partitions' || compatibles(node).includes('fixed-partitions')) return placed;
  const isFlash = /nand|flash|nfc/i.test([node.name, ...compatibles(node)].join());
  const mayBePartition = ({ name, properties, children }: FdtNode) =>
    (properties.get('reg')?.length ?? 0) >= 8 &&
    children.length === 0 &&
    !properties.has('device_type') &&
    (properties.has('label') || !CHIP_NODE.test(name));
  return placed.filter(
    (child) =>
      !child.properties.has('compatible') &&
      (child.name.startsWith('partition') || (isFlash && mayBePartition(child))),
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
  const [id, isFirmware] = [
    numberIn(node, 'sercomm,scpart-id'),
    compatibles(node).some((each) => FIRMWARE.test(each)),
  ];
  return [
    {
      name,
      id,
      isFirmware,
      offset: number(0, addressCells),
      size,
      readOnly: node.properties.has('read-only'),
    },
  ];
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
  const tree = `${form}${model ? ` of "${model}"` : ''}`;
  const placeOf = (what: string) => cursor.place(`${tree}, ${what}`, size, whole ? undefined : false);
  const bootargs = utf8Text(
    beforeNul(childNamed(root, 'chosen')?.properties.get('bootargs') ?? new Uint8Array()),
  );
  const onCommandLine = parseMtdparts(bootargs.split(MTDPARTS).slice(1).at(-1) ?? '', cursor.chip).map(
    (table) => ({
      ...table,
      place: placeOf(`bootargs, device ${table.device}`),
      trust: COMMAND_LINE_TRUST,
      extent: size,
    }),
  );
  const inNodes = partitionLists(root, []).map(({ path, parts }) => {
    const names = path.map(({ name }) => name).join('/');
    const { entries, findings } = inBlocks(parts, cursor.chip);
    const disabled = path.some((node) => text(node, 'status') === 'disabled');
    return {
      entries,
      findings: disabled ? [...findings, finding('table-flash-disabled', {})] : findings,
      place: placeOf(`node ${names}`),
      device: [names, ...path.slice(-2).flatMap(compatibles)].join(' '),
    };
  });
  return [...onCommandLine, ...inNodes];
}

function findGzipped(cursor: Cursor): Sighting[] {
  const read = streamReader(inflated(cursor.read), MAX_TREE_BYTES, cursor.charge);
  return findIn(read, cursor, 'gzipped device tree');
}

const findPlain = (cursor: Cursor) => findIn(cursor.read, cursor, 'device tree');

/** The trees of a FIT, of which U-Boot boots the one that the default configuration names. */
function findInFit(cursor: Cursor): Sighting[] {
  const size = fdtSize(cursor.read(0, FDT_HEADER.size)) ?? Infinity;
  if (size > MAX_FIT_BYTES || !childNamed(parseFdt(cursor.read(0, 4096)).root, 'images')) return [];
  const blob = cursor.read(0, size);
  const { root } = parseFdt(blob);
  const configurations = childNamed(root, 'configurations');
  const configuration = configurations && childNamed(configurations, text(configurations, 'default'));
  const chosen = configuration && text(configuration, 'fdt');
  if (chosen === undefined) return [];
  const trees =
    childNamed(root, 'images')?.children.filter((image) => text(image, 'type') === 'flat_dt') ?? [];
  return trees.flatMap((image) => {
    const extent = extentOf(image, blob);
    const find = text(image, 'compression') === 'gzip' ? findGzipped : findPlain;
    return (extent ? find(cursor.moved(extent.offset)) : []).map((sighting) =>
      image.name === chosen
        ? { trust: DEFAULT_TREE_TRUST, ...sighting }
        : { ...sighting, findings: [...(sighting.findings ?? []), finding('table-not-default', {})] },
    );
  });
}

/** A tree at any byte, gzipped or not: on its own, inside a FIT, or appended to a kernel or a boot loader. */
export const TREE_FINDERS: readonly Finder[] = [
  { at: [FDT_MAGIC], find: findInFit },
  { at: [FDT_MAGIC], find: findPlain },
  { at: [GZIP_MAGIC], find: findGzipped },
];
