/**
 * A cpio archive in the "new ASCII" form, as Linux takes for its initial RAM disk.
 *
 * Reference: Linux, Documentation/driver-api/early-userspace/buffer-format.rst.
 * Limits: the older binary and octal forms are not read.
 */
import { alignUp } from '../../binary/bytes';
import { Malformed, unlessMalformed } from '../../binary/malformed';
import { beforeNul, utf8Text } from '../../binary/text';
import { finding } from '../../findings';
import { LIMITS } from '../../limits';
import type { Run, Volume } from '../../volume';
import { smallFileBytes } from '../compression/units';
import { type Member, treeOfMembers } from '../model/container';
import { type FileSystem, fromPosixMode, type Inode } from '../model/files';
import { type Format, magicsAt } from '../model/format';
import { bufferedReader, bytesOf, readerOf } from '../reader';

const [PLAIN, SUMMED] = ['070701', '070702'];
const FIELDS = [
  'ino',
  'mode',
  'uid',
  'gid',
  'nlink',
  'mtime',
  'filesize',
  'maj',
  'min',
  'rmaj',
  'rmin',
  'namesize',
  'chksum',
] as const;
const HEADER_BYTES = PLAIN.length + 8 * FIELDS.length;
const TRAILER = 'TRAILER!!!';

function readHeader(stored: Uint8Array) {
  const text = utf8Text(stored.subarray(0, HEADER_BYTES));
  if (!/^07070[12][\da-f]{104}$/i.test(text)) throw new Malformed('A header is damaged.');
  const values = FIELDS.map((name, i) => [name, parseInt(text.substring(6 + 8 * i, 14 + 8 * i), 16)]);
  return {
    ...(Object.fromEntries(values) as Record<(typeof FIELDS)[number], number>),
    isSummed: text.startsWith(SUMMED),
  };
}

function sumOf(volume: Volume, offset: number, length: number): number {
  const read = bufferedReader(volume);
  let sum = 0;
  for (let done = 0; done < length && offset + done < volume.size; done += 4096) {
    for (const byte of read(offset + done, Math.min(4096, length - done))) sum = (sum + byte) >>> 0;
  }
  return sum;
}

function memberAt(volume: Volume, at: number): Member & { end: number; key: string } {
  const {
    ino,
    uid,
    gid,
    nlink,
    mtime,
    filesize: length,
    ...header
  } = readHeader(readerOf(volume)(at, HEADER_BYTES));
  const path = beforeNul(bytesOf(volume, at + HEADER_BYTES, Math.min(header.namesize, LIMITS.pathLength)));
  const offset = alignUp(at + HEADER_BYTES + header.namesize, 4);
  const { type, mode } = fromPosixMode(header.mode);
  // A sum of bytes is too weak to vouch for them, but one that fails speaks against them.
  const fails = header.isSummed && type === 'file' && sumOf(volume, offset, length) !== header.chksum;
  const runs: Run[] = [{ kind: 'copied', offset, length, checksum: fails ? 'fails' : undefined }];
  const inode: Inode = {
    ...{ number: ino, type, mode, uid, gid, nlink, mtime, size: length, runs },
    rdev: type === 'char' || type === 'block' ? [header.rmaj, header.rmin] : undefined,
    target: type === 'symlink' ? smallFileBytes(volume, runs) : undefined,
    metadata: [{ offset: at, length: offset - at + (type === 'symlink' ? length : 0) }],
  };
  return { path, inode, end: alignUp(offset + length, 4), key: `${header.maj} ${header.min} ${ino}` };
}

function readCpio(volume: Volume): FileSystem {
  const members: ReturnType<typeof memberAt>[] = [];
  let [length, isWhole] = [0, false];
  for (
    let member;
    !isWhole && (member = unlessMalformed(() => memberAt(volume, length)));
    length = member.end
  ) {
    isWhole = typeof member.path !== 'string' && utf8Text(member.path) === TRAILER;
    if (!isWhole) members.push(member);
  }
  // Of a file's hard links, only one carries the data.
  const carriers = new Map(
    members.filter(({ inode }) => inode.size > 0).map(({ key, inode }) => [key, inode]),
  );
  const linked = members.map(({ path, inode, key }) => ({
    path,
    inode:
      inode.type === 'file' && inode.size === 0 && (inode.nlink ?? 1) > 1
        ? (carriers.get(key) ?? inode)
        : inode,
  }));
  const findings = isWhole ? [] : [finding('records-lost', { format: 'cpio archive', count: 1 })];
  return {
    type: 'cpio',
    stored: volume,
    length: Math.min(length, volume.size),
    ...treeOfMembers(linked),
    findings,
  };
}

export const cpio: Format = {
  name: 'cpio',
  magics: magicsAt(0, PLAIN, SUMMED),
  confirm: (head) => readHeader(head).namesize > 0,
  storesPlainFiles: true,
  files: readCpio,
};
