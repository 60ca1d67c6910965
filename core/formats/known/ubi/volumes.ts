/** From PEBs to volumes: the table names them, and each logical block (LEB) is the newest sound PEB that claims it. */
import { utf8Text } from '../../../binary/text';
import type { Parsed } from '../../../binary/struct';
import { finding, type Finding } from '../../../findings';
import { type Run, runVolume, suspects, type Volume } from '../../../volume';
import { runsWithin } from '../../compression/units';
import type { InnerVolume, InnerVolumes } from '../../model/files';
import { withUniqueNames } from '../../model/names';
import { readerOf } from '../../reader';
import { type Instance, type Peb, readInstance } from './blocks';
import { LAYOUT_VOLUME, STATIC_VOLUME, ubiCrc, VTBL_RECORD } from './headers';

const MOST_VOLUMES = 128;
/** No chip has more blocks, so a count beyond this is damage that a CRC happened to pass. */
const MOST_LEBS = 2 ** 20;

type TableRecord = Parsed<typeof VTBL_RECORD>;

class Attached {
  private readonly instance: Instance;
  private readonly byVolume = new Map<number, Peb[]>();
  readonly findings: Finding[] = [];

  constructor(private readonly flash: Volume) {
    this.instance = readInstance(flash);
    const { placed, unplaced } = this.instance;
    for (const peb of placed.toSorted((a, b) => b.vid.sqnum - a.vid.sqnum)) {
      if (!this.byVolume.has(peb.vid.vol_id)) this.byVolume.set(peb.vid.vol_id, []);
      this.byVolume.get(peb.vid.vol_id)?.push(peb);
    }
    if (unplaced.length > 0)
      this.findings.push(finding('ubi-blocks-unplaced', { count: unplaced.length, first: unplaced[0] }));
  }

  volumes(): InnerVolumes {
    const volumes = this.readTable().flatMap((record, id) => {
      const exists = record ? record.reserved_pebs > 0 : this.byVolume.has(id);
      return exists ? this.volume(id, record) : [];
    });
    return { length: this.instance.length, volumes: withUniqueNames(volumes), findings: this.findings };
  }

  private holdsItsCrc({ offset, vid }: Peb): boolean {
    const size = Math.min(vid.data_size, this.instance.lebSize);
    return ubiCrc(readerOf(this.flash)(offset, size)) === vid.data_crc;
  }

  /** A copy that fails its CRC was cut short, so the block that it was copied from still counts. */
  private lebsOf(id: number): Map<number, Peb> {
    const lebs = new Map<number, Peb>();
    for (const peb of this.byVolume.get(id) ?? []) {
      const newer = lebs.get(peb.vid.lnum);
      if (!newer || (newer.vid.copy_flag && !this.holdsItsCrc(newer))) lebs.set(peb.vid.lnum, peb);
    }
    return lebs;
  }

  /** Each record from the first of the two copies in which it is sound. */
  private readTable(): (TableRecord | undefined)[] {
    const count = Math.min(MOST_VOLUMES, Math.floor(this.instance.lebSize / VTBL_RECORD.size));
    const lebs = this.lebsOf(LAYOUT_VOLUME);
    const copies = [lebs.get(0), lebs.get(1)].map((peb) =>
      Array.from({ length: count }, (_, id) => {
        const stored = peb && readerOf(this.flash)(peb.offset + id * VTBL_RECORD.size, VTBL_RECORD.size);
        if (!stored || !VTBL_RECORD.fits(stored)) return undefined;
        const record = VTBL_RECORD.read(stored);
        return record.crc === ubiCrc(stored.subarray(0, VTBL_RECORD.offsetOf('crc'))) ? record : undefined;
      }),
    );
    const table = copies[0].map((record, id) => record ?? copies[1][id]);
    if (table.includes(undefined) && this.byVolume.size > 0)
      this.findings.push(finding('ubi-table-lost', {}));
    else if (copies.flat().includes(undefined) && lebs.size > 0)
      this.findings.push(finding('ubi-table-copy-lost', {}));
    return table;
  }

  private volume(id: number, record: TableRecord | undefined): InnerVolume {
    const { flash, instance } = this;
    const lebs = this.lebsOf(id);
    const any = this.byVolume.get(id)?.[0].vid;
    const name = record ? utf8Text(record.name.subarray(0, record.name_len)) : `volume${id}`;
    const isStatic = (record ?? any)?.vol_type === STATIC_VOLUME;
    const lebSize = Math.max(1, instance.lebSize - ((record ?? any)?.data_pad ?? 0));
    const mapped = [...lebs.keys()].reduce((most, lnum) => Math.max(most, lnum + 1), 0);
    const count = isStatic ? (any?.used_ebs ?? 0) : Math.max(record?.reserved_pebs ?? 0, mapped);
    if (record?.upd_marker) this.findings.push(finding('ubi-update-cut', {}, { volume: name }));

    const whole = (offset: number): Run => ({ kind: 'copied', offset, length: lebSize });
    const [unplaced] = instance.unplaced;
    const absent: Run =
      isStatic || unplaced !== undefined
        ? {
            kind: 'lost',
            length: lebSize,
            cause: unplaced === undefined ? undefined : this.headersOf(unplaced),
          }
        : { kind: 'hole', length: lebSize };
    const runs = Array.from({ length: Math.min(count, MOST_LEBS) }, (_, lnum) => {
      const peb = lebs.get(lnum);
      if (!peb) return absent;
      return isStatic ? this.checkedRuns(peb) : whole(peb.offset);
    }).flat();
    const stale = (this.byVolume.get(id) ?? []).filter((peb) => lebs.get(peb.vid.lnum) !== peb);
    const leftovers = [...stale.map(({ offset }) => offset), ...instance.unplaced].map(whole);
    const open = (all: Run[]) => runVolume(flash, runsWithin(flash, all), { blockSize: lebSize, fill: 0xff });
    return {
      name,
      id,
      type: isStatic ? 'static' : 'dynamic',
      volume: open(runs),
      withLeftovers: isStatic ? undefined : open([...runs, ...leftovers]),
    };
  }

  private headersOf(dataOffset: number) {
    const { dataOffset: length } = this.instance;
    return { offset: dataOffset - length, length: Math.min(length, this.flash.size - dataOffset + length) };
  }

  /** A static LEB. Where the ECC shows why its CRC fails, the rest of it stays as good as the ECC says. */
  private checkedRuns(peb: Peb): Run[] {
    const { offset } = peb;
    const length = Math.min(peb.vid.data_size, this.instance.lebSize);
    if (this.holdsItsCrc(peb)) return [{ kind: 'copied', offset, length, checksum: 'holds' }];
    if (offset + length > this.flash.size) return [{ kind: 'copied', offset, length }];
    const blamed = suspects(this.flash, offset, length);
    if (blamed.length === 0) return [{ kind: 'copied', offset, length, checksum: 'fails' }];
    const cuts = [offset, ...blamed.flatMap(({ start, end }) => [start, end]), offset + length];
    return cuts.slice(1).map((end, i) => ({
      kind: 'copied',
      offset: cuts[i],
      length: end - cuts[i],
      checksum: i % 2 === 1 ? 'fails' : undefined,
    }));
  }
}

export const readVolumes = (flash: Volume): InnerVolumes => new Attached(flash).volumes();
