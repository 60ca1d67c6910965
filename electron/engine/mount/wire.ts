/**
 * The messages that Linux exchanges with a FUSE server through /dev/fuse (see fuse(4)), as far as one
 * read-only tree needs them. They are the same on every architecture.
 *
 * We speak them ourselves because the Node bindings of libfuse hand out buffers that Electron forbids.
 */

export const Opcode = {
  lookup: 1,
  forget: 2,
  getattr: 3,
  readlink: 5,
  open: 14,
  read: 15,
  statfs: 17,
  release: 18,
  init: 26,
  opendir: 27,
  readdir: 28,
  releasedir: 29,
  interrupt: 36,
  destroy: 38,
  batchForget: 42,
} as const;

export const ROOT_NODE = 1;
export const MAX_READ = 1024 * 1024;
/** Enough for any request, since none carries file data. */
export const MAX_REQUEST = 64 * 1024;

const VERSION = { major: 7, minor: 39 };
const REQUEST_HEADER = 40;
const REPLY_HEADER = 16;
const MEMORY_PAGE = 4096;
const SECTOR = 512;
const MAX_NAME = 255;
/** Nothing in the folder ever changes. */
const CACHE_SECONDS = 24 * 60 * 60;

const InitFlag = { asyncRead: 1 << 0, maxPages: 1 << 22, extended: 1 << 30 };
const ExtendedInitFlag = { mmapWithDirectIo: 1 << 4 };
const OpenFlag = { directIo: 1 << 0, keepCache: 1 << 1 };

export interface Request {
  readonly opcode: number;
  readonly id: bigint;
  readonly node: number;
  readonly body: Buffer;
}

export interface Attributes {
  readonly node: number;
  readonly mode: number;
  readonly size: number;
  readonly uid: number;
  readonly gid: number;
  /** Seconds since 1970. */
  readonly time: number;
}

export function parseRequest(message: Buffer): Request {
  return {
    opcode: message.readUInt32LE(4),
    id: message.readBigUInt64LE(8),
    node: Number(message.readBigUInt64LE(16)),
    body: message.subarray(REQUEST_HEADER),
  };
}

export function requestedName({ body }: Request): string {
  return body.toString('utf8', 0, body.indexOf(0));
}

/** Of a read, in bytes. Of a listing, `offset` counts entries. */
export function requestedRange({ body }: Request): { offset: number; length: number } {
  return { offset: Number(body.readBigUInt64LE(8)), length: body.readUInt32LE(16) };
}

const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const u64 = (...values: (number | bigint)[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);

export function replyHeader({ id }: Request, errno: number, bodyLength: number): Buffer {
  const header = Buffer.allocUnsafe(REPLY_HEADER);
  header.writeUInt32LE(REPLY_HEADER + bodyLength, 0);
  header.writeInt32LE(-errno, 4);
  header.writeBigUInt64LE(id, 8);
  return header;
}

export function initReply({ body }: Request): Buffer {
  const maxReadAhead = body.readUInt32LE(8);
  const flags = body.readUInt32LE(12) & (InitFlag.asyncRead | InitFlag.maxPages | InitFlag.extended);
  const extendedFlags =
    flags & InitFlag.extended ? body.readUInt32LE(16) & ExtendedInitFlag.mmapWithDirectIo : 0;
  const [maxBackground, congestionThreshold, maxWrite, timeGranularity, mapAlignment] = [
    0,
    0,
    MEMORY_PAGE,
    0,
    0,
  ];
  return Buffer.concat([
    u32(VERSION.major, VERSION.minor, maxReadAhead, flags),
    u16(maxBackground, congestionThreshold),
    u32(maxWrite, timeGranularity),
    u16(MAX_READ / MEMORY_PAGE, mapAlignment),
    u32(extendedFlags),
    Buffer.alloc(28),
  ]);
}

function attributeFields({ node, mode, size, uid, gid, time }: Attributes): Buffer {
  const [links, device, preferredRead, flags] = [node === ROOT_NODE ? 2 : 1, 0, 128 * 1024, 0];
  const nanoseconds = [0, 0, 0];
  return Buffer.concat([
    u64(node, size, Math.ceil(size / SECTOR), time, time, time),
    u32(...nanoseconds, mode, links, uid, gid, device, preferredRead, flags),
  ]);
}

export function attributesReply(attributes: Attributes): Buffer {
  return Buffer.concat([u64(CACHE_SECONDS), u32(0, 0), attributeFields(attributes)]);
}

export function lookupReply(attributes: Attributes): Buffer {
  const generation = 0;
  return Buffer.concat([
    u64(attributes.node, generation, CACHE_SECONDS, CACHE_SECONDS),
    u32(0, 0),
    attributeFields(attributes),
  ]);
}

/** A `direct` file bypasses the page cache, so each read arrives here with the very range that was asked for. */
export function openReply(caching: 'direct' | 'cached'): Buffer {
  const handle = 0;
  return Buffer.concat([u64(handle), u32(caching === 'direct' ? OpenFlag.directIo : OpenFlag.keepCache, 0)]);
}

/** `next` is the offset at which a listing continues after this entry. */
export function folderEntry(name: string, node: number, mode: number, next: number): Buffer {
  const nameBytes = Buffer.from(name);
  const fileType = mode >> 12;
  const padding = Buffer.alloc(-nameBytes.length & 7);
  return Buffer.concat([u64(node, next), u32(nameBytes.length, fileType), nameBytes, padding]);
}

export function statfsReply(fileCount: number): Buffer {
  const [blocks, freeBlocks, availableBlocks, freeFiles] = [0, 0, 0, 0];
  return Buffer.concat([
    u64(blocks, freeBlocks, availableBlocks, fileCount, freeFiles),
    u32(MEMORY_PAGE, MAX_NAME, MEMORY_PAGE),
    Buffer.alloc(28),
  ]);
}
