/** All the file systems of a partition: one after the other, inside UBI volumes, and inside containers. */
import { formatHex } from '../binary/hex';
import { Malformed } from '../binary/malformed';
import { finding, type Finding } from '../findings';
import type { FileSystem, InnerVolumes, ReadOptions } from '../formats/model/files';
import type { Format } from '../formats/model/format';
import { LIMITS } from '../limits';
import { sliceVolume, type Volume } from '../volume';
import { checkedContentOf } from './content';
import { extentOf, type Sighting, sightingsFrom, type Stretch } from './locate';
import { partsOfPath } from './names';
import { entriesOf } from './tree';
import type { Survey } from './types';

export interface SurveyOptions extends Pick<ReadOptions, 'deleted'> {
  /** For the findings' place. */
  readonly partition?: string;
}

/** What a volume lies in. */
interface Site {
  readonly folder: readonly string[];
  readonly volume: string | null;
  readonly depth: number;
  readonly withLeftovers?: Volume;
}

interface Content {
  readonly start: number;
  readonly format: string;
  readonly read: FileSystem | InnerVolumes;
}

class Surveyor {
  readonly found: Survey = { fileSystems: [], volumes: [], findings: [] };

  constructor(private readonly options: SurveyOptions) {}

  visit(volume: Volume, site: Site): void {
    if (site.depth > LIMITS.contentNesting) return this.note(site, [finding('nested-too-deep', {})]);
    const contents = this.contentsOf(volume, site);
    for (const { start, format, read } of contents) {
      const name = `${'type' in read ? read.type : format.toLowerCase()}-${formatHex(start)}`;
      const folder = contents.length > 1 ? [...site.folder, name] : site.folder;
      const inner = { folder, volume: site.volume, depth: site.depth + 1 };
      this.note(site, read.findings ?? []);
      if ('volumes' in read) this.addVolumes(read, inner);
      else this.addFileSystem(read, start, inner);
    }
  }

  private contentsOf(volume: Volume, site: Site): Content[] {
    const contents: Content[] = [];
    /** Where a disk's own table says that content starts. */
    const due: number[] = [];
    for (let from = 0, next; (next = this.nextContent(volume, from, due, site));) {
      contents.push(next);
      from = next.start + Math.max(1, next.read.length);
    }
    return contents;
  }

  private nextContent(volume: Volume, from: number, due: number[], site: Site): Content | undefined {
    /** A flash format is sighted in each of its blocks, and one failure stands for them all. */
    const failedUpTo = new Map<Format, number>();
    for (const sighting of sightingsFrom(volume, from, due)) {
      if (sighting.offset < (failedUpTo.get(sighting.format) ?? 0)) continue;
      const extent = extentOf(volume, sighting, from);
      try {
        const starts = sighting.format.contentStarts?.(sliceVolume(volume, sighting.offset));
        if (starts) {
          due.push(...starts.map((start) => sighting.offset + start));
          continue;
        }
        const content = this.read(volume, sighting, extent, site);
        // A container in the middle of something unknown is one of that thing's files.
        if (sighting.isDue || !('holdsImages' in content.read && content.read.holdsImages)) return content;
      } catch (error) {
        if (!(error instanceof Malformed)) throw error;
        if (extent.reachesBack) failedUpTo.set(sighting.format, extent.end);
        const facts = { format: sighting.format.name, offset: sighting.offset, cause: error.message };
        if (sighting.offset === from || extent.reachesBack || due.includes(sighting.offset))
          this.note(site, [finding('unreadable-content', facts)]);
      }
    }
    return undefined;
  }

  private read(
    volume: Volume,
    sighting: Sighting,
    { start, end }: Stretch,
    { withLeftovers }: Site,
  ): Content {
    const part = start === 0 && end === volume.size ? volume : sliceVolume(volume, start, end - start);
    const { name, files, volumes } = sighting.format;
    const options = {
      deleted: this.options.deleted,
      withLeftovers: part === volume ? withLeftovers : undefined,
    };
    const read = files?.(part, options) ?? volumes?.(part);
    // Else a flash format that reaches back would be found again and again.
    if (!read || start + read.length <= sighting.offset) throw new Malformed('It holds nothing.');
    return { start, format: name, read };
  }

  private addVolumes({ volumes }: InnerVolumes, site: Site): void {
    for (const { withLeftovers, ...inner } of volumes) {
      const folder = [...site.folder, inner.name];
      this.found.volumes.push({ ...inner, folder });
      this.visit(inner.volume, { ...site, folder, volume: inner.name, withLeftovers });
    }
  }

  private addFileSystem(system: FileSystem, offset: number, site: Site): void {
    const { type, stored } = system;
    const entries = entriesOf(system);
    this.found.fileSystems.push({ type, volume: site.volume, folder: site.folder, offset, stored, entries });
    for (const entry of system.holdsImages ? entries.filter(({ runs }) => runs?.length) : []) {
      const folder = [...site.folder, ...partsOfPath(`${entry.path}.unpacked`)];
      this.visit(checkedContentOf(stored, entry), { ...site, folder });
    }
  }

  private note({ volume }: Site, findings: readonly Finding[]): void {
    for (const found of findings) {
      const place = {
        ...found.place,
        partition: this.options.partition,
        volume: volume ?? found.place.volume,
      };
      this.found.findings.push({ ...found, place });
    }
  }
}

export function survey(partition: Volume, options: SurveyOptions = {}): Survey {
  const surveyor = new Surveyor(options);
  surveyor.visit(partition, { folder: [], volume: null, depth: 0 });
  return surveyor.found;
}
