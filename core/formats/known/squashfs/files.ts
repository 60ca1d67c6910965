import { sizeOfFields } from '../../../binary/bit-fields';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import { finding } from '../../../findings';
import { isRuined, type Volume } from '../../../volume';
import { type EntryType, type FileSystem, type Link, lostInode } from '../../model/files';
import { numberAsName } from '../../model/names-in-log';
import { Cursor, Image, LostBlock, type Place } from './image';
import { inodeReader, type Read } from './inodes';

/** A folder's size counts "." and "..", which are not stored, as this many bytes. */
const DOT_ENTRIES = 3;
const MOST_NAME_BYTES = 256;

class Walk {
  readonly links: Link[] = [];
  /** Folders that could not be listed whole. */
  losses = 0;
  private readonly inodes = new Map<number, Read>();
  private readonly unlisted: Read[] = [];
  private readonly readInode: (cursor: Cursor) => Read;
  /** Folders that share their entries could else list a small image for ever. */
  private readonly listed = new Set<number>();

  constructor(private readonly image: Image) {
    this.readInode = inodeReader(image);
  }

  inodeAt(place: Place, type: EntryType): Read {
    const key = place.block * 0x10000 + place.offset;
    let read = this.inodes.get(key);
    if (read) return read;
    try {
      read = this.readInode(new Cursor(this.image, place));
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      read = { inode: lostInode(undefined, type, error instanceof LostBlock ? error.where : undefined) };
      if (type === 'dir') this.losses++;
    }
    this.inodes.set(key, read);
    if (read.listing) this.unlisted.push(read);
    return read;
  }

  listAll(): void {
    for (let folder: Read | undefined; (folder = this.unlisted.pop());) {
      const each = folder;
      if (!unlessMalformed(() => this.list(each))) this.losses++;
    }
  }

  /** Inodes that no listing leads to. The table can only be read from its start, up to its first lost block. */
  addNameless(): void {
    const { inode_table_start, directory_table_start } = this.image.fields;
    const found: Place[] = [];
    unlessMalformed(() => {
      for (let place = { block: inode_table_start, offset: 0 }; place.block < directory_table_start;) {
        const cursor = new Cursor(this.image, place);
        this.readInode(cursor);
        found.push(place);
        place = cursor.place;
      }
    });
    // A folder comes after all that it holds, so from the end, each takes its own along.
    for (const place of found.reverse()) {
      if (this.inodes.has(place.block * 0x10000 + place.offset)) continue;
      const { inode } = this.inodeAt(place, 'file');
      this.links.push({ name: numberAsName(inode.number ?? 0), inode, metadata: [] });
      this.listAll();
    }
  }

  private list({ inode: parent, listing }: Read): boolean {
    if (!listing) return true;
    const { image } = this;
    const { dirHeader, dirEntry, inodes } = image.version;
    const cursor = new Cursor(image, listing);
    for (let left = listing.size - DOT_ENTRIES; left > 0;) {
      const key = cursor.place.block * 0x10000 + cursor.place.offset;
      if (this.listed.has(key)) return false;
      this.listed.add(key);
      const { count, start_block } = cursor.read(dirHeader);
      const ofHeader = cursor.metadata.slice(-1);
      left -= sizeOfFields(dirHeader);
      if (count >= MOST_NAME_BYTES) return false;
      for (let i = 0; i <= count; i++) {
        const { offset, type, size } = cursor.read(dirEntry);
        if (size >= MOST_NAME_BYTES) return false;
        const name = Uint8Array.from(cursor.take(size + 1));
        left -= sizeOfFields(dirEntry) + name.length;
        const { inode } = this.inodeAt(
          { block: image.fields.inode_table_start + start_block, offset },
          inodes[type]?.[0] ?? 'file',
        );
        this.links.push({
          parent,
          name,
          inode,
          metadata: [...new Set([...ofHeader, ...cursor.metadata.slice(-1)])],
        });
      }
    }
    return true;
  }
}

export function readSquashfs(volume: Volume): FileSystem {
  const image = new Image(volume);
  const { inode_table_start, root_inode, bytes_used } = image.fields;
  if (inode_table_start >= volume.size)
    throw new Malformed('It is cut short, and its tables, which come last, are missing.');
  const walk = new Walk(image);
  const root = walk.inodeAt(image.placeOf(inode_table_start, root_inode), 'dir').inode;
  walk.listAll();
  if (walk.losses > 0) walk.addNameless();
  const isExplained = () => isRuined(volume, 0, Math.min(bytes_used, volume.size));
  if (root.type !== 'dir' || (walk.losses > 0 && walk.links.length === 0 && !isExplained()))
    throw new Malformed(
      `Its tables do not unpack with ${image.codec} or any other known compressor. It is damaged, or a vendor's variant.`,
    );
  return {
    type: 'squashfs',
    stored: volume,
    length: Math.min(bytes_used, volume.size),
    root,
    links: walk.links,
    findings: walk.losses > 0 ? [finding('records-lost', { format: 'SquashFS', count: walk.losses })] : [],
  };
}
