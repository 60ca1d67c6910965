/** Compressed files and archives other than gzip, which Node inflates itself. */
import { hasSignature } from '../../../../core/binary/bytes';
import { InputError } from '../../../../core/errors';
import { finding } from '../../../../core/findings';
import type { FileNode } from '../../../../core/input';
import { fileHead } from '../chunks';
import { chooseMember, type Member, membersIn } from './members';
import { isWholePages } from './page-sizes';
import { runSevenZip } from './seven-zip';
import type { UnpackContext, Unpacked, Unpacker } from './unpacker';

interface ArchiveKind {
  /** As 7-Zip calls it. */
  readonly type: string;
  readonly magic: string;
  readonly at?: number;
  readonly extension: RegExp;
  readonly holds: 'a stream' | 'members' | 'what cannot be opened';
}

const KINDS: readonly ArchiveKind[] = [
  { type: 'xz', magic: '\xfd7zXZ\0', extension: /\.t?xz$/i, holds: 'a stream' },
  { type: 'bzip2', magic: '1AY&SY', at: 4, extension: /\.t?bz(ip)?2?$/i, holds: 'a stream' },
  { type: 'zstd', magic: '\x28\xb5\x2f\xfd', extension: /\.t?zstd?$/i, holds: 'a stream' },
  // A frame to skip, with which the parallel compressor starts.
  { type: 'zstd', magic: '\x50\x2a\x4d\x18', extension: /\.t?zstd?$/i, holds: 'a stream' },
  { type: 'lzma', magic: '\x5d\0\0', extension: /\.lzma$/i, holds: 'a stream' },
  { type: 'Z', magic: '\x1f\x9d\x90', extension: /\.Z$/i, holds: 'a stream' },
  { type: 'zip', magic: 'PK\x03\x04', extension: /\.zip(\.\d+)?$/i, holds: 'members' },
  { type: 'zip', magic: 'PK\x07\x08', extension: /\.z(ip|\d+)$/i, holds: 'members' },
  { type: '7z', magic: '7z\xbc\xaf\x27\x1c', extension: /\.7z(\.\d+)?$/i, holds: 'members' },
  { type: 'tar', magic: 'ustar', at: 257, extension: /\.tar$/i, holds: 'members' },
  { type: 'rar', magic: 'Rar!\x1a\x07\0', extension: /\.rar$/i, holds: 'members' },
  { type: 'rar5', magic: 'Rar!\x1a\x07\x01', extension: /\.rar$/i, holds: 'members' },
  { type: 'cab', magic: 'MSCF\0\0\0\0', extension: /\.cab$/i, holds: 'members' },
  { type: 'lz4', magic: '\x04\x22\x4d\x18', extension: /\.lz4$/i, holds: 'what cannot be opened' },
  { type: 'lzip', magic: 'LZIP\x01', extension: /\.t?lz$/i, holds: 'what cannot be opened' },
  { type: 'lzop', magic: '\x89LZO\0', extension: /\.lzo$/i, holds: 'what cannot be opened' },
];
const HEAD_BYTES = 512;
const LONGEST_LISTING_BYTES = 16 * 1024 * 1024;

/** Its members, or what is wrong with it. */
async function list(
  file: FileNode,
  { type, extension }: ArchiveKind,
  context: UnpackContext,
): Promise<Member[] | string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  function collect(chunk: Uint8Array): void {
    if ((bytes += chunk.length) > LONGEST_LISTING_BYTES)
      throw new InputError(`The archive ${file.name} holds too many files. Unpack the dump first.`);
    chunks.push(chunk);
  }
  const fault = await runSevenZip(file, [['l', '-slt', `-t${type}`]], collect, { signal: context.signal });
  const [about, ...entries] = Buffer.concat(chunks).toString().split('\n----------\n');
  // Such as "There are data after the end of archive", as after a file in the first pages of a chip.
  const warning = /^(?:WARNING|ERROR)S:\n(.+)/m.exec(about)?.[1];
  return fault ?? (extension.test(context.innerName) ? undefined : warning) ?? membersIn(entries.join('\n'));
}

async function extract(
  file: FileNode,
  kind: ArchiveKind,
  context: UnpackContext,
): Promise<Unpacked | string> {
  if (kind.holds === 'what cannot be opened') return 'nandscope does not unpack this kind';
  const members = kind.holds === 'members' ? await list(file, kind, context) : undefined;
  if (typeof members === 'string') return members;
  const member = members && chooseMember(members, file.name, context.holdsPages ? context.member : undefined);
  const into = context.temporaryFor(file);
  into.assertRoomFor(member?.size ?? 0);
  const command = ['e', '-so', `-t${kind.type}`];
  const fault = await runSevenZip(
    file,
    [command, member && [member.name]],
    (bytes) => into.append(bytes),
    context,
  );
  if (fault || (member && into.size !== member.size)) {
    into.dispose();
    return fault ?? `"${member?.name}" does not come out at its size`;
  }
  if (member && members.length > 1) context.report(finding('took-member', { name: member.name }));
  const layer = { type: kind.type, ...(member && { member: member.name }) };
  return {
    plan: into.finish(),
    facts: { archives: [...(context.facts.archives ?? []), layer] },
    innerName: member?.name,
  };
}

export const archive: Unpacker = {
  async unpack(file, context) {
    const head = fileHead(file, HEAD_BYTES);
    const kind = KINDS.find(({ magic, at = 0 }) => hasSignature(head, at, magic));
    if (!kind) return undefined;
    const result = await extract(file, kind, context);
    if (typeof result !== 'string') return result;
    // A chip may hold such a file in its first pages.
    const isEncrypted = /password/i.test(result);
    if (!isEncrypted && !kind.extension.test(context.innerName) && isWholePages(file.size, context.given)) {
      context.report(finding('not-archive', { type: kind.type, reason: result }));
      return undefined;
    }
    const advice = isEncrypted ? 'it is encrypted' : result;
    throw new InputError(
      `Cannot open the ${kind.type} file ${file.name}: ${advice}. Unpack it with its own tool, or copy it again.`,
    );
  },
  describe: ({ archives }) =>
    archives?.map(({ type, member }) => (member === undefined ? type : `"${member}" in ${type}`)).join(', '),
};
