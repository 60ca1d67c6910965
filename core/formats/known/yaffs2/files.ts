import { finding } from '../../../findings';
import type { Volume } from '../../../volume';
import {
  type Doubt,
  type FileSystem,
  type Inode,
  type Link,
  lostInode,
  plainFolder,
  type ReadOptions,
} from '../../model/files';
import { earlierLinks, type FileLog, hole, lost, replay, versionsOf } from '../../model/history';
import { numberAsName } from '../../model/names-in-log';
import { doubtsAfter, gapsAmong } from '../../model/tagged-pages';
import { Chunks } from './chunks';
import { changesOf, lastHeader, type Life, livesOf } from './objects';

const ROOT = 1;
const LOST_AND_FOUND = 2;

class Yaffs2 {
  readonly chunks: Chunks;
  readonly root: Inode;
  private readonly lives: Map<number, Life[]>;
  private readonly inodes = new Map<Life, Inode>();
  private readonly doubtSince: (order: number) => Doubt | undefined;
  private readonly hasGaps: FileLog['hasGaps'];

  constructor(private readonly volume: Volume) {
    this.chunks = new Chunks(volume);
    this.lives = livesOf(volume, this.chunks);
    this.doubtSince = doubtsAfter(this.chunks.scars);
    this.hasGaps = gapsAmong(this.chunks.all, this.chunks.scars);
    const own = this.lives.get(ROOT)?.at(-1);
    this.root =
      own && lastHeader(own) ? { ...this.inodeOf(own), type: 'dir' } : plainFolder({ number: ROOT });
  }

  links(withPast = false): Link[] {
    return [...this.lives.values()].flat().flatMap((life) => {
      if (life.number <= LOST_AND_FOUND || life.steps.length === 0 || (life.ended && !withPast)) return [];
      const link = this.linkOf(life);
      if (!link || (link.past && !withPast)) return [];
      const hasVersions = withPast && link.inode.type === 'file' && link.inode.number === life.number;
      return hasVersions ? [link, ...earlierLinks(this.volume, link, this.versions(life))] : link;
    });
  }

  /** The life that a number had when a chunk was written. */
  private lifeAt(number: number, order: number): Life | undefined {
    const lives = this.lives.get(number) ?? [];
    return lives.find(({ ended, lastOrder }) => !ended || lastOrder > order) ?? lives.at(-1);
  }

  private linkOf(life: Life): Link | undefined {
    const { header, chunk, ruin } = lastHeader(life) ?? {};
    // Data without a header is what garbage collection has left of a deleted file, unless tags are lost.
    const reason = life.ended ?? (header || this.chunks.scars.length > 0 ? undefined : 'orphaned');
    const past = reason && ({ state: 'deleted', reason } as const);
    if (!header || !chunk)
      return { name: numberAsName(life.number), inode: this.inodeOf(life), metadata: [], past };

    const folder = header.parent > LOST_AND_FOUND ? this.lifeAt(header.parent, chunk.order) : undefined;
    const named = header.equivalent === undefined ? life : this.lifeAt(header.equivalent, chunk.order);
    if (named !== life && past && !named?.ended) return undefined;
    const parent = header.parent === ROOT ? this.root : folder && this.inodeOf(folder);
    return {
      parent: parent?.type === 'dir' ? parent : undefined,
      name: header.name,
      inode: named ? this.inodeOf(named) : lostInode(header.equivalent, 'file'),
      metadata: ruin ? [] : header.inode.metadata,
      doubt: past ? undefined : ruin ? { reason: 'lost-path', cause: ruin } : this.doubtSince(chunk.order),
      past,
    };
  }

  private inodeOf(life: Life): Inode {
    const inode = this.inodes.get(life) ?? this.read(life);
    this.inodes.set(life, inode);
    return inode;
  }

  private read(life: Life): Inode {
    const { header, chunk, ruin } = lastHeader(life) ?? {};
    const known = header?.inode ?? plainFolder({ number: life.number, type: 'file', mode: 0 });
    if (known.type === 'file' && (life.ended || !header)) return this.versions(life).at(-1) ?? known;
    const tagBytes = life.steps.flatMap((step) => step.chunk.tagBytes ?? []);
    const doubtFrom = (order: number): Doubt | undefined =>
      ruin ? { reason: 'lost-newer', cause: ruin } : this.doubtSince(order);
    const inode = {
      ...known,
      metadata: [...known.metadata, ...tagBytes],
      doubt: doubtFrom(chunk?.order ?? 0),
    };
    if (inode.type !== 'file') return inode;

    const changes = changesOf(life, this.chunks, known);
    const size = changes.at(-1)?.inode?.size ?? 0;
    const overlay = replay(changes);
    const doubt = doubtFrom(Math.min(chunk?.order ?? 0, overlay.span(size).oldest));
    return { ...inode, size, doubt, runs: overlay.runs(size, this.chunks.scars.length > 0 ? lost : hole) };
  }

  private versions(life: Life): Inode[] {
    const first =
      life.steps.find(({ header }) => header)?.header?.inode ??
      plainFolder({ number: life.number, type: 'file', mode: 0 });
    // Deleting a file first empties it.
    const last = life.steps.findLastIndex(({ header }) => !life.ended || !header || header.inode.size > 0);
    const steps = last < 0 ? life.steps : life.steps.slice(0, last + 1);
    const { hasGaps } = this;
    const [{ header, chunk }] = steps;
    const created = header?.inode.size === 0 ? chunk.order : 0;
    const tagBytes = steps.flatMap((step) => step.chunk.tagBytes ?? []);
    return versionsOf({ changes: changesOf({ steps }, this.chunks, first), created, hasGaps }).map(
      (inode) => ({
        ...inode,
        metadata: [...inode.metadata, ...tagBytes],
      }),
    );
  }
}

export function readYaffs2(volume: Volume, { deleted }: ReadOptions): FileSystem {
  const yaffs2 = new Yaffs2(volume);
  const { length, scars, strays } = yaffs2.chunks;
  return {
    type: 'yaffs2',
    stored: volume,
    length,
    root: yaffs2.root,
    links: yaffs2.links(deleted),
    findings: [
      ...(scars.length > 0 ? [finding('records-lost', { format: 'YAFFS2', count: scars.length })] : []),
      ...(strays > 0 ? [finding('stray-chunks', { count: strays })] : []),
    ],
  };
}
