/**
 * Replaces UBI volumes, as `ubiupdatevol` would. A logical block (LEB) stays in its physical one (PEB), so that the
 * pages which do not change keep their bytes. Every other PEB of the volume is freed, or its older data would come back.
 * Reference: Linux, drivers/mtd/ubi/ubi-media.h.
 */
import { isFilledWith, looksErased } from '../binary/bytes';
import { unlessMalformed } from '../binary/malformed';
import { InputError } from '../errors';
import { formatCount } from '../figures';
import { type Instance, type Peb, readInstance } from '../formats/known/ubi/blocks';
import {
  EC_HDR,
  type EcHeader,
  HEADER_BYTES,
  headerCrc,
  LAYOUT_VOLUME,
  readEcHeader,
  STATIC_VOLUME,
  ubiCrc,
  VID_HDR,
  type VidHeader,
  VTBL_RECORD,
} from '../formats/known/ubi/headers';
import { readVolumes } from '../formats/known/ubi/volumes';
import type { InnerVolume } from '../formats/model/files';
import { readBytes } from '../source';
import type { Volume } from '../volume';
import { blockUse, FASTMAP_VOLUMES } from './block-use';
import { type Content, type Edit, openContent, type OpenFile, put, sizeOf } from './edits';

const UBI_VERSION = 1;
const VID_MAGIC_NUMBER = 0x55424921;

export interface VolumeContent {
  readonly volume: Pick<InnerVolume, 'id' | 'name'>;
  readonly content: Content;
}

/** Only the start of each block is read to see whether there are any. */
export function ubiVolumesIn(flash: Volume): readonly InnerVolume[] {
  for (let start = 0; start + HEADER_BYTES <= flash.size; start += flash.blockSize || flash.size) {
    if (readEcHeader(readBytes(flash, start, HEADER_BYTES)))
      return unlessMalformed(() => readVolumes(flash))?.volumes ?? [];
  }
  return [];
}

const sealedEc = (header: EcHeader) =>
  EC_HDR.encode({ ...header, hdr_crc: headerCrc(EC_HDR.encode(header)) });
const sealedVid = (header: Partial<VidHeader>) =>
  VID_HDR.encode({ ...header, hdr_crc: headerCrc(VID_HDR.encode(header)) });

class Updater {
  readonly edits: Edit[] = [];
  private readonly instance: Instance;
  private readonly pebSize: number;
  /** For a PEB that has no header of its own. */
  private readonly model: EcHeader;
  /** Where the PEBs start that hold nothing. */
  private readonly free: number[];
  private lastSequence: number;

  constructor(
    private readonly flash: Volume,
    private readonly open: OpenFile,
  ) {
    this.instance = readInstance(flash);
    const { lebSize, dataOffset, placed, unplaced } = this.instance;
    const model = placed.map((peb) => this.ecHeaderAt(this.startOf(peb))).find(Boolean);
    if (!model || unplaced.length > 0) {
      throw new InputError(
        'Some UBI headers are damaged, so it is not known which blocks belong to the volume.',
      );
    }
    this.pebSize = dataOffset + lebSize;
    this.model = model;
    this.free = this.findFree();
    this.lastSequence = placed.reduce((most, { vid }) => Math.max(most, vid.sqnum), 0);
    // A fastmap would lead Linux to the old blocks. Without one, it scans them all.
    for (const peb of placed) if (FASTMAP_VOLUMES.includes(peb.vid.vol_id)) this.release(peb);
  }

  replace({ volume, content }: VolumeContent): void {
    const record = this.recordOf(volume);
    const lebSize = this.instance.lebSize - record.data_pad;
    const [size, room] = [sizeOf(content), record.reserved_pebs * lebSize];
    if (size > room) {
      throw new InputError(
        `The new content of volume "${volume.name}" has ${formatCount(size)} bytes, but the volume holds only ${formatCount(room)}.`,
      );
    }
    const isStatic = record.vol_type === STATIC_VOLUME;
    const count = Math.ceil(size / lebSize);
    const own = this.pebsOf(volume.id);
    const newest = new Map(own.map((peb) => [peb.vid.lnum, peb]));
    for (const peb of own) if (peb.vid.lnum >= count || newest.get(peb.vid.lnum) !== peb) this.release(peb);

    const source = openContent(content, this.open);
    for (let lnum = 0; lnum < count; lnum++) {
      const data = readBytes(source, lnum * lebSize, Math.min(lebSize, size - lnum * lebSize));
      const old = newest.get(lnum);
      if (!old && !isStatic && isFilledWith(data, 0xff)) continue;
      const covered = isStatic && { data_size: data.length, used_ebs: count, data_crc: ubiCrc(data) };
      const fields = {
        vol_type: record.vol_type,
        vol_id: volume.id,
        lnum,
        data_pad: record.data_pad,
        ...covered,
      };
      const start = old ? this.startOf(old) : this.take(volume.name);
      if (!old || !describes(old.vid, data, isStatic && count)) this.writeVid(start, fields);
      const offset = start + this.instance.dataOffset;
      this.edits.push(
        { offset, length: this.instance.lebSize },
        { offset, length: data.length, content, skip: lnum * lebSize },
      );
    }
  }

  private startOf = ({ offset }: Peb) => offset - this.instance.dataOffset;
  private ecHeaderAt = (start: number) => readEcHeader(readBytes(this.flash, start, HEADER_BYTES));

  /** The oldest first. */
  private pebsOf(id: number): Peb[] {
    return this.instance.placed
      .filter(({ vid }) => vid.vol_id === id)
      .sort((a, b) => a.vid.sqnum - b.vid.sqnum);
  }

  private recordOf({ id, name }: VolumeContent['volume']) {
    const table = this.pebsOf(LAYOUT_VOLUME).findLast(({ vid }) => vid.lnum === 0);
    const stored = table && readBytes(this.flash, table.offset + id * VTBL_RECORD.size, VTBL_RECORD.size);
    const record = stored && VTBL_RECORD.read(stored);
    if (
      !record ||
      record.crc !== ubiCrc(stored.subarray(0, VTBL_RECORD.offsetOf('crc'))) ||
      record.upd_marker
    ) {
      throw new InputError(
        `The volume table is damaged at "${name}", or marks its last update as cut short.`,
      );
    }
    return record;
  }

  /** Erased blocks without a header count only in a partition that UBI starts. Elsewhere they may be a neighbour's. */
  private findFree(): number[] {
    const { flash, pebSize, instance } = this;
    const ownsAll = this.ecHeaderAt(0) !== undefined;
    const free: number[] = [];
    for (
      let start = this.startOf(instance.placed[0]) % pebSize;
      start + pebSize <= flash.size;
      start += pebSize
    ) {
      const header = this.ecHeaderAt(start);
      const isErased = !header && ownsAll && blockUse(flash, start, pebSize) === 'empty';
      if (start >= instance.length && !isErased) break;
      if (header ? looksErased(readBytes(flash, start + header.vid_hdr_offset, HEADER_BYTES)) : isErased)
        free.push(start);
    }
    return free;
  }

  private release(peb: Peb): void {
    const start = this.startOf(peb);
    this.edits.push({ offset: start + HEADER_BYTES, length: this.pebSize - HEADER_BYTES });
    this.free.unshift(start);
  }

  private take(name: string): number {
    const start = this.free.shift();
    if (start === undefined)
      throw new InputError(`UBI has too few free blocks for the new content of "${name}".`);
    if (!this.ecHeaderAt(start)) this.edits.push(put(start, sealedEc(this.model)));
    return start;
  }

  private writeVid(start: number, fields: Partial<VidHeader>): void {
    const header = { magic: VID_MAGIC_NUMBER, version: UBI_VERSION, sqnum: ++this.lastSequence, ...fields };
    this.edits.push(put(start + this.model.vid_hdr_offset, sealedVid(header)));
  }
}

/** Only the header of a static LEB or of a copy says anything about the data. `usedLebs` is given for a static one. */
function describes(vid: VidHeader, data: Uint8Array, usedLebs: number | false): boolean {
  if (usedLebs === false && !vid.copy_flag) return true;
  if (usedLebs !== false && (vid.used_ebs !== usedLebs || vid.data_size !== data.length)) return false;
  return vid.data_size <= data.length && ubiCrc(data.subarray(0, vid.data_size)) === vid.data_crc;
}

/** The edits of `flash`, a partition, that give its volumes this content. */
export function replaceVolumes(flash: Volume, contents: readonly VolumeContent[], open: OpenFile): Edit[] {
  const updater = new Updater(flash, open);
  for (const each of contents) updater.replace(each);
  return updater.edits;
}
