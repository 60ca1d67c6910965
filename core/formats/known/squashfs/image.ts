/** A SquashFS's superblock, and its tables, which are chains of packed blocks of 8 KiB. */
import { concatUint8Arrays } from 'uint8array-extras';
import { type BitFields, readBitFields, sizeOfFields } from '../../../binary/bit-fields';
import { BYTE_ORDERS, type ByteOrder, uint16At, uint64At } from '../../../binary/bytes';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import { memoize } from '../../../memoize';
import { isRuined, type Volume } from '../../../volume';
import { decompress, rawLzma } from '../../compression';
import { lzmaProperties } from '../../compression/lzma-decoder';
import { xzHasCheck } from '../../compression/xz';
import type { Metadata } from '../../model/files';
import { bytesOf } from '../../reader';
import { SUPER_BLOCK_3, SUPER_BLOCK_4, type Version, VERSION_OFFSET, VERSIONS } from './structs';

const METADATA_BYTES = 8192;
const STORED_PLAIN = 0x8000;
/** Of version 3: a marker byte follows each block's length. */
const CHECK_FLAG = 0x04;
const BLOCK_LOGS = { least: 12, most: 24 };
/** By the superblock's `compression`. */
const CODECS = ['zlib', 'zlib', 'lzma', 'lzo', 'xz', 'lz4', 'zstd'];

/** A place in a table: its block's offset in the image, and an offset in what that unpacks to. */
export interface Place {
  readonly block: number;
  readonly offset: number;
}

/** Bytes of a table that cannot be read. */
export class LostBlock extends Malformed {
  constructor(readonly where: Metadata) {
    super('A block of its tables is damaged.');
  }
}

export function readSuperBlock(volume: Volume) {
  const head = bytesOf(volume, 0, Math.min(volume.size, sizeOfFields(SUPER_BLOCK_3)));
  const order = BYTE_ORDERS.find((each) => uint16At(head, VERSION_OFFSET, each) < 0x100) ?? 'little';
  const major = uint16At(head, VERSION_OFFSET, order);
  const version = VERSIONS[major];
  if (!version) throw new Malformed(`Its version is ${major}, and only 3 and 4 are read.`);
  const fields =
    major === 3 ? readBitFields(SUPER_BLOCK_3, head, order) : readBitFields(SUPER_BLOCK_4, head, order);
  const { block_log, block_size } = fields;
  if (block_log < BLOCK_LOGS.least || block_log > BLOCK_LOGS.most || block_size !== 2 ** block_log)
    throw new Malformed('Its superblock is damaged.');
  return { fields, order, version };
}

export class Image {
  readonly fields: ReturnType<typeof readSuperBlock>['fields'];
  readonly order: ByteOrder;
  readonly version: Version;
  codec: string;
  /** Whether the codec has a checksum of its own. */
  isChecked = false;
  private readonly lengthBytes: number;

  constructor(readonly volume: Volume) {
    ({ fields: this.fields, order: this.order, version: this.version } = readSuperBlock(volume));
    const { fields } = this;
    this.lengthBytes = 'no_uids' in fields && fields.flags & CHECK_FLAG ? 3 : 2;
    this.codec =
      'compression' in fields ? (CODECS[fields.compression] ?? `number ${fields.compression}`) : 'zlib';
    this.settleCodec();
  }

  /** Vendors change the compressor and leave its number, so each is tried on the first packed block of the tables. */
  private settleCodec(): void {
    const { inode_table_start, directory_table_start } = this.fields;
    const packed = [inode_table_start, directory_table_start]
      .map((start) => unlessMalformed(() => this.storedBlock(start)))
      .find((block) => block?.isPacked && !isRuined(this.volume, block.where.offset, block.where.length));
    if (!packed) return void (this.isChecked = this.codec === 'zlib');
    const { bytes } = packed;
    const lzmas = [
      unlessMalformed(() => rawLzma(lzmaProperties(bytes[0]), 5)),
      rawLzma({ lc: 3, lp: 0, pb: 2 }),
      unlessMalformed(() => rawLzma({ pb: bytes[0] % 5, lc: bytes[1] % 9, lp: bytes[2] % 5 }, 4)),
    ];
    const unpacks = (codec?: string) => {
      const output = codec && unlessMalformed(() => decompress(codec, bytes, METADATA_BYTES));
      // Raw LZMA makes something of nearly any bytes, but a table opens with small numbers and has many zeros.
      return (
        output &&
        output.length > bytes.length &&
        output.filter((byte) => byte === 0).length < output.length - 8
      );
    };
    this.codec = [this.codec, ...CODECS, ...lzmas].find(unpacks) ?? this.codec;
    this.isChecked =
      this.codec === 'zlib' || (this.codec === 'xz' && unlessMalformed(() => xzHasCheck(bytes)) === true);
  }

  private storedBlock(start: number) {
    const word = uint16At(bytesOf(this.volume, start, 2), 0, this.order);
    const bytes = bytesOf(this.volume, start + this.lengthBytes, word % STORED_PLAIN);
    return {
      bytes,
      isPacked: word < STORED_PLAIN,
      where: { offset: start, length: this.lengthBytes + bytes.length },
    };
  }

  readonly block = memoize(
    64,
    (start: number) => start,
    (start) => {
      const stored = unlessMalformed(() => this.storedBlock(start));
      const bytes = stored?.isPacked
        ? unlessMalformed(() => decompress(this.codec, stored.bytes, METADATA_BYTES))
        : stored?.bytes;
      const where = stored?.where ?? { offset: start, length: 2 };
      const holds = stored?.isPacked && this.isChecked;
      if (!bytes?.length || (!holds && isRuined(this.volume, where.offset, where.length)))
        return new LostBlock({ ...where, checksum: 'fails' });
      const metadata: Metadata = holds ? { ...where, checksum: 'holds' } : where;
      return { bytes, metadata };
    },
  );

  /** A reference holds its block's offset in the table above 16 bits of offset in the block. */
  placeOf(table: number, reference: number): Place {
    return { block: table + Math.floor(reference / 0x10000), offset: reference % 0x10000 };
  }

  /** A table of equal entries has a list of its blocks at `index`. */
  entry(index: number, number: number, bytes: number): Cursor {
    const pointer = index + 8 * Math.floor((number * bytes) / METADATA_BYTES);
    return new Cursor(this, { block: this.blockAt(pointer), offset: (number * bytes) % METADATA_BYTES });
  }

  private readonly blockAt = memoize(
    64,
    (pointer: number) => pointer,
    (pointer) => {
      const stored = bytesOf(this.volume, pointer, 8);
      if (isRuined(this.volume, pointer, 8))
        throw new LostBlock({ offset: pointer, length: 8, checksum: 'fails' });
      return uint64At(stored, 0, this.order);
    },
  );
}

/** Reads on through a table, and remembers the blocks that it has touched. */
export class Cursor {
  readonly metadata: Metadata[] = [];

  constructor(
    private readonly image: Image,
    public place: Place,
  ) {}

  take(length: number): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let left = length; left > 0;) {
      const block = this.image.block(this.place.block);
      if (block instanceof LostBlock) throw block;
      const { bytes, metadata } = block;
      if (this.metadata.at(-1)?.offset !== metadata.offset) this.metadata.push(metadata);
      const part = bytes.subarray(this.place.offset, this.place.offset + left);
      if (part.length === 0) throw new Malformed('A reference leads past its block.');
      const offset = this.place.offset + part.length;
      this.place =
        offset < bytes.length
          ? { block: this.place.block, offset }
          : { block: this.place.block + metadata.length, offset: 0 };
      parts.push(part);
      left -= part.length;
    }
    return parts.length === 1 ? parts[0] : concatUint8Arrays(parts);
  }

  read<Fields extends BitFields>(fields: Fields): Record<keyof Fields, number> {
    return readBitFields(fields, this.take(sizeOfFields(fields)), this.image.order);
  }
}
