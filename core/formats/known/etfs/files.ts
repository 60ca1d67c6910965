import { finding } from '../../../findings';
import type { Volume } from '../../../volume';
import { withTarget } from '../../model/target';
import {
  type Doubt,
  type FileSystem,
  type Inode,
  type Link,
  type Metadata,
  plainFolder,
  type ReadOptions,
} from '../../model/files';
import { lost } from '../../model/history';
import { groupBy } from '../../model/names-in-log';
import { Overlay } from '../../model/overlay';
import { recordsIn } from '../../model/records';
import { doubtsAfter } from '../../model/tagged-pages';
import { type Page, Pages } from './pages';
import { pastLinks } from './past';
import { describesFile, FID, FTABLE_FILE, inodeOf, isDeleted, nameOf } from './table';

/** The newest sound copy of an entry of the table. */
interface Slot {
  readonly stored: Uint8Array;
  readonly metadata: Metadata[];
  readonly doubt?: Doubt;
}

class LiveTree {
  /** Entries of the table whose newest copy cannot be read. */
  losses = 0;
  private readonly slots = new Map<number, Slot>();
  private readonly pagesOf: Map<number, Page[]>;
  private readonly doubtSince: (order: number) => Doubt | undefined;

  constructor(
    private readonly volume: Volume,
    private readonly pages: Pages,
  ) {
    this.pagesOf = groupBy(pages.all, ({ fid }) => fid);
    this.doubtSince = doubtsAfter(pages.scars);
    const clusters = groupBy(this.pagesOf.get(FID.table) ?? [], ({ cluster }) => cluster);
    for (const copies of clusters.values()) this.addCluster(copies);
    const own = this.slots.get(FID.table);
    const stated = own ? Math.ceil(FTABLE_FILE.read(own.stored).size / pages.dataBytes) : 1;
    this.losses += Math.max(0, stated - clusters.size);
  }

  read(): { root: Inode; links: Link[] } {
    const files = new Map(
      [...this.slots].flatMap(([fid, slot]) => {
        const entry = FTABLE_FILE.read(slot.stored);
        const isThere = describesFile(entry) && !isDeleted(entry);
        return isThere
          ? [[fid, { entry, slot, inode: this.complete(inodeOf(fid, entry, slot.metadata), slot) }]]
          : [];
      }),
    );
    const root = files.get(FID.root)?.inode;
    const folders = new Map(
      [...files].map(([fid, { inode }]) => [fid, inode.type === 'dir' ? inode : undefined]),
    );
    folders.set(FID.root, root?.type === 'dir' ? root : plainFolder({ number: FID.root }));
    const hasStrays = [...files.values()].some(({ entry }) => entry.pfid === FID.lostAndFound);
    const links = [...files]
      .filter(([fid]) => fid >= FID.firstFile || (fid === FID.lostAndFound && hasStrays))
      .map(([fid, { entry, slot, inode }]): Link => {
        const { name, isWhole } = nameOf(fid, entry, (other) => this.slots.get(other)?.stored);
        const rest = entry.efid > 0 ? this.slots.get(entry.efid) : undefined;
        const doubt = isWhole ? (slot.doubt ?? rest?.doubt) : ({ reason: 'lost-path' } as const);
        return {
          parent: folders.get(entry.pfid),
          name,
          inode,
          metadata: [...slot.metadata, ...(rest?.metadata ?? [])],
          doubt,
        };
      });
    return { root: folders.get(FID.root) as Inode, links };
  }

  /** Where the newest copy of the cluster is ruined, an older one stands in. */
  private addCluster(copies: readonly Page[]): void {
    const ruins = new Map<number, Doubt>();
    for (const { cluster, data, order, tagBytes } of copies.toReversed()) {
      const records = recordsIn(this.volume, data.offset, data.length, FTABLE_FILE.size);
      for (const [i, { bytes, ...place }] of records.entries()) {
        const fid = cluster * records.length + i;
        if (this.slots.has(fid)) continue;
        const doubt = ruins.get(fid);
        if (bytes && data.checksum !== 'fails') {
          ruins.delete(fid);
          const metadata = tagBytes ? [place, tagBytes] : [place];
          this.slots.set(fid, { stored: bytes, metadata, doubt: doubt ?? this.doubtSince(order) });
        } else if (!doubt) {
          this.losses++;
          ruins.set(fid, { reason: 'lost-newer', cause: { ...place, checksum: 'fails' } });
        }
      }
      if (ruins.size === 0) return;
    }
  }

  private complete(inode: Inode, slot: Slot): Inode {
    if (inode.type !== 'file' && inode.type !== 'symlink') return { ...inode, doubt: slot.doubt };
    const { dataBytes, all } = this.pages;
    const newest = new Map(this.pagesOf.get(inode.number ?? 0)?.map((page) => [page.cluster, page]));
    const used = [...newest.values()].filter(({ cluster }) => cluster * dataBytes < inode.size);
    const overlay = new Overlay();
    for (const { cluster, data, order } of used.sort((a, b) => a.cluster - b.cluster))
      overlay.write({ start: cluster * dataBytes, run: data, order });
    // The very last write is unfinished, so the device may undo it when it next starts.
    const last = all[all.length - 1];
    const unfinished: Doubt | undefined =
      last.nclusters > 1 && used.includes(last) ? { reason: 'lost-newer' } : undefined;
    return withTarget(this.volume, {
      ...inode,
      runs: overlay.runs(inode.size, lost),
      metadata: [...inode.metadata, ...used.flatMap(({ tagBytes }) => tagBytes ?? [])],
      doubt: slot.doubt ?? this.doubtSince(overlay.span(inode.size).oldest) ?? unfinished,
    });
  }
}

export function readEtfs(volume: Volume, { deleted }: ReadOptions): FileSystem {
  const pages = new Pages(volume);
  const tree = new LiveTree(volume, pages);
  const { root, links } = tree.read();
  const count = tree.losses + pages.scars.length;
  return {
    type: 'etfs',
    stored: volume,
    length: pages.length,
    root,
    links: deleted ? links.concat(pastLinks(volume, pages, root, links)) : links,
    findings: count > 0 ? [finding('records-lost', { format: 'ETFS', count })] : [],
  };
}
