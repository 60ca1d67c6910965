/** History, from the old copies of the file table. A file's number is used again, so each number has several lives. */
import { areUint8ArraysEqual } from 'uint8array-extras';
import type { Volume } from '../../../volume';
import { withTarget } from '../../model/target';
import { type Inode, type Link, type Metadata, type Past, plainFolder } from '../../model/files';
import { type Change, earlierLinks, versionsOf } from '../../model/history';
import { numberAsName } from '../../model/names-in-log';
import { recordsIn } from '../../model/records';
import { gapsAmong } from '../../model/tagged-pages';
import type { Page, Pages } from './pages';
import {
  describesFile,
  extendsName,
  FID,
  FTABLE_FILE,
  inodeOf,
  isDeleted,
  nameOf,
  type TableEntry,
} from './table';

interface Life {
  readonly fid: number;
  /** Its pages, and the states of its entry, as they were written. */
  readonly steps: (Page | State)[];
  last?: State;
  ended?: Past['reason'];
}

interface State {
  readonly order: number;
  readonly entry: TableEntry;
  readonly metadata: readonly Metadata[];
  readonly name: Uint8Array;
  readonly parent?: Life;
}

class Lives {
  readonly all: Life[] = [];
  private readonly open = new Map<number, Life>();
  private readonly table = new Map<number, Uint8Array>();

  constructor(volume: Volume, pages: Pages) {
    for (const page of pages.all) {
      if (page.fid !== FID.table) this.lifeOf(page.fid).steps.push(page);
      else if (page.data.checksum !== 'fails') this.addTable(volume, page);
    }
  }

  private lifeOf(fid: number): Life {
    let life = this.open.get(fid);
    if (!life) this.all.push((life = { fid, steps: [] }));
    this.open.set(fid, life);
    return life;
  }

  private end(life: Life): void {
    life.ended = life.last ? 'unlinked' : 'orphaned';
    this.open.delete(life.fid);
  }

  private addTable(volume: Volume, { cluster, data, order, tagBytes }: Page): void {
    const records = recordsIn(volume, data.offset, data.length, FTABLE_FILE.size);
    const changed = records.flatMap(({ bytes, ...place }, i) => {
      const fid = cluster * records.length + i;
      const known = this.table.get(fid);
      if (!bytes || (known && areUint8ArraysEqual(known, bytes))) return [];
      this.table.set(fid, bytes.slice());
      return { fid, entry: FTABLE_FILE.read(bytes), metadata: tagBytes ? [place, tagBytes] : [place] };
    });
    for (const { fid, entry, metadata } of changed) {
      if (extendsName(entry) && !isDeleted(entry)) this.completeName(entry.pfid);
      if (describesFile(entry)) this.addState(fid, { order, entry, metadata, name: this.nameOf(fid, entry) });
      else if (this.open.get(fid)?.last) this.end(this.lifeOf(fid));
    }
  }

  private nameOf(fid: number, entry: TableEntry): Uint8Array {
    return nameOf(fid, entry, (other) => this.table.get(other)).name;
  }

  /** The rest of a long name may be written after the file's own entry. */
  private completeName(fid: number): void {
    const life = this.open.get(fid);
    if (life?.last) life.last = { ...life.last, name: this.nameOf(fid, life.last.entry) };
  }

  private addState(fid: number, state: State): void {
    const { entry } = state;
    let life = this.lifeOf(fid);
    const before = life.last;
    // The copies that show a deletion may be erased. A renamed file keeps its time, and a new one starts empty.
    const isAnother = before
      ? before.entry.mtime !== entry.mtime && !areUint8ArraysEqual(before.entry.name, entry.name)
      : entry.size === 0 && life.steps.length > 0;
    if (isAnother) {
      const since = life.steps.findLastIndex((step) => 'entry' in step) + 1;
      const adopted = entry.size > 0 ? life.steps.splice(since) : [];
      this.end(life);
      (life = this.lifeOf(fid)).steps.push(...adopted);
    }
    const parent = isDeleted(entry) ? life.last?.parent : this.lifeOf(entry.pfid);
    const name = isDeleted(entry) ? (life.last?.name ?? state.name) : state.name;
    life.steps.push((life.last = { ...state, name, parent }));
    if (isDeleted(entry)) this.end(life);
  }
}

/** A write's pages come first. The entry follows only if the size or the time has changed. */
function changesOf({ fid, steps, last }: Life, dataBytes: number): Change[] {
  let inode = last ? undefined : plainFolder({ number: fid, type: 'file', mode: 0 });
  return steps.map((step, i): Change => {
    const { order } = step;
    if ('entry' in step) {
      const cut = inode && step.entry.size < inode.size ? step.entry.size : undefined;
      return { order, cut, inode: (inode = inodeOf(fid, step.entry, step.metadata)), endsVersion: true };
    }
    const start = step.cluster * dataBytes;
    if (inode && !last) inode = { ...inode, size: Math.max(inode.size, start + dataBytes) };
    const next = steps.at(i + 1);
    const goesOn = step.nclusters > 1 || (next && ('entry' in next || next.cluster === step.cluster + 1));
    return { order, inode, write: { start, runs: [step.data] }, endsVersion: !goesOn };
  });
}

export function pastLinks(volume: Volume, pages: Pages, root: Inode, live: readonly Link[]): Link[] {
  const liveLinks = new Map(live.map((link) => [link.inode.number, link]));
  const hasGaps = gapsAmong(pages.all, pages.scars);
  const lives = new Lives(volume, pages).all;
  const versions = new Map(
    lives.map((life) => {
      const tagBytes = life.steps.flatMap((step) => ('entry' in step ? [] : (step.tagBytes ?? [])));
      // ETFS has no holes, so a file counts as made before anything that was erased.
      const states = versionsOf({ changes: changesOf(life, pages.dataBytes), created: -Infinity, hasGaps });
      return [
        life,
        states.map((inode) => withTarget(volume, { ...inode, metadata: [...inode.metadata, ...tagBytes] })),
      ];
    }),
  );
  const standing = (life: Life) => (life.ended ? undefined : liveLinks.get(life.fid));
  const inodeOfLife = (life: Life) =>
    life.fid === FID.root ? root : (standing(life)?.inode ?? versions.get(life)?.at(-1));

  return lives.flatMap((life) => {
    const [inode, states = [], own] = [inodeOfLife(life), versions.get(life), standing(life)];
    if (life.fid < FID.firstFile || !inode) return [];
    if (own) return inode.type === 'file' ? earlierLinks(volume, own, states) : [];
    const parent = life.last?.parent && inodeOfLife(life.last.parent);
    const link: Link = {
      parent: parent?.type === 'dir' ? parent : undefined,
      name: life.last?.name ?? numberAsName(life.fid),
      inode,
      metadata: [],
      past: { state: 'deleted', reason: life.ended ?? 'orphaned' },
    };
    return [link, ...(inode.type === 'file' ? earlierLinks(volume, link, states.slice(0, -1)) : [])];
  });
}
