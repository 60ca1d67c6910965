/** A file of one or more gzip members. */
import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../../../core/errors';
import { finding, type Finding } from '../../../../core/findings';
import type { FileNode } from '../../../../core/input';
import { fileChunks, fileHead } from '../chunks';
import { isAllZero, type TempFile } from '../temp-file';
import { isWholePages } from './page-sizes';
import type { UnpackContext, Unpacker } from './unpacker';

const INFLATE_CHUNK_BYTES = 1024 * 1024;
const RESERVED_FLAGS = 0xe0;
/** In a raw dump, the first spare bytes break a gzip stream soon. */
const EARLY_FAULT_BYTES = 256 * 1024;

interface GzipFault {
  readonly truncated: boolean;
  readonly reason: string;
  /** Roughly where in the file. */
  readonly offset: number;
}

function startsLikeGzip(file: FileNode): boolean {
  const [first, second, method, flags = RESERVED_FLAGS] = fileHead(file, 4);
  return first === 0x1f && second === 0x8b && method === 8 && (flags & RESERVED_FLAGS) === 0;
}

/** Inflates every member of a gzip file. Returns what was wrong with it, if anything. */
async function inflate(
  file: FileNode,
  into: TempFile,
  options: UnpackContext,
): Promise<GzipFault | undefined> {
  const gunzip = createGunzip({ chunkSize: INFLATE_CHUNK_BYTES });
  const input = Readable.from(fileChunks(file, options), { highWaterMark: 1 });
  input.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
  try {
    for await (const chunk of gunzip) {
      options.signal?.throwIfAborted();
      into.append(chunk);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!String(code).startsWith('Z_')) throw error;
    return { truncated: code === 'Z_BUF_ERROR', reason: message, offset: gunzip.bytesWritten };
  } finally {
    input.destroy();
  }
  // zlib stops without a word at a zero after a member, whatever follows it.
  for await (const rest of fileChunks(file, options, gunzip.bytesWritten)) {
    if (!isAllZero(rest))
      return { truncated: false, reason: 'other data follows it', offset: gunzip.bytesWritten };
  }
  return undefined;
}

/**
 * A file that starts like gzip and does not inflate is either a damaged archive, or a raw dump with a gzip
 * file in its first page. Returns a finding for the second, and throws for the first.
 */
function judgeGzipFault(file: FileNode, fault: GzipFault, { given, innerName }: UnpackContext): Finding {
  const brokeEarly = !fault.truncated && fault.offset < Math.min(EARLY_FAULT_BYTES, file.size / 4);
  if (!/\.(t?gz|gzip)$/i.test(innerName) && (isWholePages(file.size, given) || brokeEarly)) {
    return finding('not-archive', { type: 'gzip', reason: fault.reason });
  }
  const what = fault.truncated ? 'is cut short' : `is corrupt (${fault.reason})`;
  throw new InputError(
    `The gzip file ${file.name} ${what}, so its checksum cannot vouch for it. Copy it again, or save what is ` +
      'left with "gzip -dc" and open that.',
  );
}

export const gzip: Unpacker = {
  async unpack(file, context) {
    if (!startsLikeGzip(file)) return undefined;
    const inflated = context.temporaryFor(file);
    const fault = await inflate(file, inflated, context);
    if (!fault) return { plan: inflated.finish(), facts: { gzip: true } };
    inflated.dispose();
    context.report(judgeGzipFault(file, fault, context));
    return undefined;
  },
  describe: (facts) => (facts.gzip ? 'gzip' : undefined),
};
