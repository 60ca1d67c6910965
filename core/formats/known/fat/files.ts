import { bytes, padding, type Parsed, struct, u16, u32, u8 } from '../../../binary/struct';
import { utf8Bytes } from '../../../binary/text';
import { finding } from '../../../findings';
import type { Volume } from '../../../volume';
import { runsWithin } from '../../compression/units';
import { type FileSystem, type Inode, type Link, type Metadata, plainFolder } from '../../model/files';
import { recordsIn } from '../../model/records';
import { type Chain, ENTRY_BYTES, Table } from './table';

const DIR_ENTRY = struct('msdos_dir_entry', {
  name: bytes(11),
  attr: u8,
  lcase: u8,
  created: padding(5),
  adate: u16,
  starthi: u16,
  time: u16,
  date: u16,
  start: u16,
  size: u32,
});
const ATTR = { readOnly: 0x01, volume: 0x08, dir: 0x10, longName: 0x0f };
const LOWER_CASE = { base: 0x08, extension: 0x10 };
const FIRST_BYTE = { end: 0x00, deleted: 0xe5, standsForE5: 0x05, dot: 0x2e, lastSlot: 0x40 };
/** Where a slot of a long name has its checksum and its 13 characters. */
const SLOT = {
  checksum: 13,
  pieces: [
    [1, 11],
    [14, 26],
    [28, 32],
  ],
};
const MOST_FOLDER_BYTES = 65536 * ENTRY_BYTES;

const UTF16 = new TextDecoder('utf-16le');

type DirEntry = Parsed<typeof DIR_ENTRY>;

function shortName({ name, lcase }: DirEntry): Uint8Array {
  const part = (stored: Uint8Array, isLower: number) =>
    [...stored.subarray(0, stored.findLastIndex((byte) => byte !== 0x20) + 1)].map((byte) =>
      isLower && byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte,
    );
  const [base, extension] = [
    part(name.subarray(0, 8), lcase & LOWER_CASE.base),
    part(name.subarray(8), lcase & LOWER_CASE.extension),
  ];
  if (base[0] === FIRST_BYTE.standsForE5) base[0] = FIRST_BYTE.deleted;
  return Uint8Array.from(extension.length > 0 ? [...base, FIRST_BYTE.dot, ...extension] : base);
}

/** Slots come before their entry, the name's last piece first. They count if they are whole and bear its checksum. */
function longName(slots: readonly Uint8Array[], { name }: DirEntry): Uint8Array | undefined {
  const checksum = name.reduce((sum, byte) => ((sum >> 1) + ((sum & 1) << 7) + byte) & 0xff, 0);
  if (
    slots[0]?.[0] !== (FIRST_BYTE.lastSlot | slots.length) ||
    slots.some((slot) => slot[SLOT.checksum] !== checksum)
  )
    return undefined;
  const units = slots
    .toReversed()
    .flatMap((slot) => SLOT.pieces.flatMap(([from, to]) => [...slot.subarray(from, to)]));
  return utf8Bytes(UTF16.decode(Uint8Array.from(units)).split('\0')[0]);
}

/** FAT stores local time, with no zone. It is given as if it were UTC. */
function secondsOf(date: number, time = 0): number {
  if (date === 0) return 0;
  return (
    Date.UTC(
      1980 + (date >> 9),
      ((date >> 5) & 15) - 1,
      date & 31,
      time >> 11,
      (time >> 5) & 63,
      2 * (time & 31),
    ) / 1000
  );
}

class Walk {
  readonly links: Link[] = [];
  readonly root = plainFolder();
  readonly table: Table;
  losses = 0;
  private readonly folders: [Inode, Chain][];
  private readonly listed = new Set<number>();

  constructor(private readonly volume: Volume) {
    this.table = new Table(volume);
    this.folders = [[this.root, this.table.root(MOST_FOLDER_BYTES)]];
    for (const [folder, chain] of this.folders) if (!this.list(folder, chain)) this.losses++;
  }

  /** Each entry's place, or undefined for one that is lost. */
  private *placesIn({
    runs,
    isBroken,
  }: Chain): Generator<{ offset: number; stored: Uint8Array } | undefined> {
    for (const run of runsWithin(this.volume, runs)) {
      if (run.kind !== 'copied' || this.listed.has(run.offset)) return yield undefined;
      this.listed.add(run.offset);
      for (const { offset, bytes: stored } of recordsIn(this.volume, run.offset, run.length, ENTRY_BYTES))
        yield stored && { offset, stored };
    }
    if (isBroken) yield undefined;
  }

  private list(parent: Inode, chain: Chain): boolean {
    let [isWhole, followsLoss] = [true, false];
    let slots: { offset: number; stored: Uint8Array }[] = [];
    for (const place of this.placesIn(chain)) {
      if (!place) {
        [isWhole, followsLoss, slots] = [false, true, []];
        continue;
      }
      const [first] = place.stored;
      if (first === FIRST_BYTE.end) break;
      const entry = DIR_ENTRY.read(place.stored);
      if (entry.attr === ATTR.longName && first !== FIRST_BYTE.deleted) {
        slots = first & FIRST_BYTE.lastSlot ? [place] : [...slots, place];
        continue;
      }
      if (first !== FIRST_BYTE.deleted && first !== FIRST_BYTE.dot && !(entry.attr & ATTR.volume)) {
        const name = longName(
          slots.map(({ stored }) => stored),
          entry,
        );
        const [own, ...metadata] = [place, ...slots].map(({ offset }): Metadata => ({
          offset,
          length: ENTRY_BYTES,
        }));
        const doubt = followsLoss && !name ? ({ reason: 'lost-path' } as const) : undefined;
        this.links.push({
          parent,
          name: name ?? shortName(entry),
          inode: this.inodeOf(entry, own),
          metadata: [own, ...metadata],
          doubt,
        });
      }
      [followsLoss, slots] = [false, []];
    }
    return isWhole;
  }

  private inodeOf({ attr, start, starthi, size, date, time, adate }: DirEntry, own: Metadata): Inode {
    const first = start + (this.table.hasWideClusters ? starthi * 0x10000 : 0);
    const common = plainFolder({ mtime: secondsOf(date, time), atime: secondsOf(adate), metadata: [own] });
    if (attr & ATTR.dir) {
      this.folders.push([common, this.table.chain(first, MOST_FOLDER_BYTES)]);
      return common;
    }
    const { runs, metadata } = this.table.chain(first, size);
    const length = size - runs.reduce((sum, run) => sum + run.length, 0);
    const mode = attr & ATTR.readOnly ? 0o444 : 0o644;
    return {
      ...common,
      type: 'file',
      size,
      mode,
      metadata: [own, ...metadata],
      runs: length > 0 ? [...runs, { kind: 'lost', length }] : runs,
    };
  }
}

export function readFat(volume: Volume): FileSystem {
  const { root, links, table, losses } = new Walk(volume);
  const findings = losses > 0 ? [finding('records-lost', { format: 'FAT', count: losses })] : [];
  return { type: 'fat', stored: volume, length: table.length, root, links, findings };
}
