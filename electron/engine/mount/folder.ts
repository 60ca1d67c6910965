import { constants as fileModes } from 'node:fs';
import { constants } from 'node:os';
import type { ByteSource } from '../../../core/source';
import { ReadCache } from './read-cache';
import * as wire from './wire';

const { EIO, ENOENT, ENOSYS } = constants.errno;
const FOLDER_MODE = fileModes.S_IFDIR | 0o555;
const FILE_MODE = fileModes.S_IFREG | 0o444;
const FIRST_FILE_NODE = wire.ROOT_NODE + 1;
const NOTHING = new Uint8Array();

export interface ServedFile {
  readonly name: string;
  /** Whether some of its bytes may be unreadable while their neighbours are not. */
  readonly strict: boolean;
  /** Called at first use, since finding a file's size can take a look at every block. */
  open(): ByteSource;
}

/** The body of a reply, an errno, or undefined for the requests that take no reply. */
export type Answer = Uint8Array | number | undefined;

/** Answers the kernel's requests for one folder of read-only files. */
export class ReadOnlyFolder {
  private readonly sources = new Map<ServedFile, ByteSource>();
  private readonly cache = new ReadCache();
  private readonly readBuffer = new Uint8Array(wire.MAX_READ);
  private readonly owner = {
    uid: process.getuid?.() ?? 0,
    gid: process.getgid?.() ?? 0,
    time: Math.floor(Date.now() / 1000),
  };

  constructor(
    private readonly files: readonly ServedFile[],
    private readonly onFailure: (error: Error) => void,
  ) {}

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
        return this.lookUp(wire.requestedName(request));
      case wire.Opcode.getattr:
        return wire.attributesReply(this.attributesOf(request.node));
      case wire.Opcode.statfs:
        return wire.statfsReply(this.files.length);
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
    return this.files[node - FIRST_FILE_NODE];
  }

  private sourceAt(node: number): ByteSource {
    const file = this.fileAt(node);
    const source = this.sources.get(file) ?? file.open();
    this.sources.set(file, source);
    return source;
  }

  private attributesOf(node: number): wire.Attributes {
    return node === wire.ROOT_NODE
      ? { ...this.owner, node, mode: FOLDER_MODE, size: 0 }
      : { ...this.owner, node, mode: FILE_MODE, size: this.sourceAt(node).size };
  }

  private lookUp(name: string): Answer {
    const index = this.files.findIndex((file) => file.name === name);
    return index < 0 ? ENOENT : wire.lookupReply(this.attributesOf(FIRST_FILE_NODE + index));
  }

  private list(request: wire.Request): Answer {
    const { offset, length } = wire.requestedRange(request);
    const entries = [
      ...['.', '..'].map((name) => ({ name, node: wire.ROOT_NODE, mode: FOLDER_MODE })),
      ...this.files.map(({ name }, index) => ({ name, node: FIRST_FILE_NODE + index, mode: FILE_MODE })),
    ];
    let listing = Buffer.alloc(0);
    for (let index = offset; index < entries.length; index++) {
      const { name, node, mode } = entries[index];
      const entry = wire.folderEntry(name, node, mode, index + 1);
      if (listing.length + entry.length > length) break;
      listing = Buffer.concat([listing, entry]);
    }
    return listing;
  }

  private read(request: wire.Request): Answer {
    const { offset, length } = wire.requestedRange(request);
    const source = this.sourceAt(request.node);
    const bytes = this.readBuffer.subarray(0, Math.max(0, Math.min(length, source.size - offset)));
    this.cache.read(source, offset, bytes);
    return bytes;
  }
}
