import { constants as fileModes } from 'node:fs';
import { constants } from 'node:os';
import type { ByteSource } from '../../../core/source';
import { ReadCache } from './read-cache';
import { type ServedEntry, type ServedFile, ServedTree, type TreeNode } from './tree';
import * as wire from './wire';

const { EIO, ENOENT, ENOSYS } = constants.errno;
const FOLDER_MODE = fileModes.S_IFDIR | 0o555;
const FILE_MODE = fileModes.S_IFREG | 0o444;
const LINK_MODE = fileModes.S_IFLNK | 0o777;
const EXECUTE_BITS = 0o111;
const NOTHING = new Uint8Array();

function modeOf({ file, target, mode = 0 }: TreeNode): number {
  return file ? FILE_MODE | (mode & EXECUTE_BITS) : target === undefined ? FOLDER_MODE : LINK_MODE;
}

/** The body of a reply, an errno, or undefined for the requests that take no reply. */
export type Answer = Uint8Array | number | undefined;

/** Answers the kernel's requests for a tree of read-only files. */
export class ReadOnlyFolder {
  private readonly sources = new Map<ServedFile, ByteSource>();
  private readonly cache = new ReadCache();
  private readonly readBuffer = new Uint8Array(wire.MAX_READ);
  private readonly owner = {
    uid: process.getuid?.() ?? 0,
    gid: process.getgid?.() ?? 0,
    time: Math.floor(Date.now() / 1000),
  };

  private readonly tree: ServedTree;

  constructor(
    entries: readonly ServedEntry[],
    private readonly onFailure: (error: Error) => void,
  ) {
    this.tree = new ServedTree(entries, wire.ROOT_NODE);
  }

  answer(request: wire.Request): Answer {
    try {
      return this.dispatch(request);
    } catch (error) {
      this.onFailure(error as Error);
      return EIO;
    }
  }

  readAhead(): void {
    this.cache.readAhead();
  }

  private dispatch(request: wire.Request): Answer {
    switch (request.opcode) {
      case wire.Opcode.init:
        return wire.initReply(request);
      case wire.Opcode.lookup:
        return this.lookUp(request);
      case wire.Opcode.readlink:
        return Buffer.from(this.tree.at(request.node).target ?? '');
      case wire.Opcode.getattr:
        return wire.attributesReply(this.attributesOf(this.tree.at(request.node)));
      case wire.Opcode.statfs:
        return wire.statfsReply(this.tree.size - 1);
      case wire.Opcode.opendir:
        return wire.openReply('cached');
      case wire.Opcode.readdir:
        return this.list(request);
      case wire.Opcode.open:
        // Through the page cache, one bad codeword would fail every read of the 4 KiB around it.
        return wire.openReply(this.fileAt(request.node).strict ? 'direct' : 'cached');
      case wire.Opcode.read:
        return this.read(request);
      case wire.Opcode.release:
      case wire.Opcode.releasedir:
      case wire.Opcode.destroy:
        return NOTHING;
      case wire.Opcode.forget:
      case wire.Opcode.batchForget:
      case wire.Opcode.interrupt:
        return undefined;
      default:
        return ENOSYS;
    }
  }

  private fileAt(node: number): ServedFile {
    return this.tree.at(node).file as ServedFile;
  }

  private sourceAt(node: number): ByteSource {
    const file = this.fileAt(node);
    const source = this.sources.get(file) ?? file.open();
    this.sources.set(file, source);
    return source;
  }

  private attributesOf(node: TreeNode): wire.Attributes {
    const size = node.file?.size ?? Buffer.byteLength(node.target ?? '');
    const time = node.mtime && node.mtime > 0 ? node.mtime : this.owner.time;
    return { ...this.owner, time, node: node.number, mode: modeOf(node), size };
  }

  private lookUp(request: wire.Request): Answer {
    const found = this.tree.child(this.tree.at(request.node), wire.requestedName(request));
    return found ? wire.lookupReply(this.attributesOf(found)) : ENOENT;
  }

  private list(request: wire.Request): Answer {
    const { offset, length } = wire.requestedRange(request);
    const folder = this.tree.at(request.node);
    const dots = ['.', '..'].map((name) => ({ ...folder, name }));
    const entries: Buffer[] = [];
    for (let index = offset, room = length; index < dots.length + folder.children.length; index++) {
      const node = dots[index] ?? folder.children[index - dots.length];
      const entry = wire.folderEntry(node.name, node.number, modeOf(node), index + 1);
      if ((room -= entry.length) < 0) break;
      entries.push(entry);
    }
    return Buffer.concat(entries);
  }

  private read(request: wire.Request): Answer {
    const { offset, length } = wire.requestedRange(request);
    const source = this.sourceAt(request.node);
    const bytes = this.readBuffer.subarray(0, Math.max(0, Math.min(length, source.size - offset)));
    this.cache.read(source, offset, bytes);
    return bytes;
  }
}
