import { Readable } from 'node:stream';
import { constants, createGunzip, deflateRawSync, gunzipSync } from 'node:zlib';
import { InputError } from '../../../core/errors';
import { readBytes } from '../../../core/source';
import { fileChunks, fileHead } from './chunks';
import { openFile } from './file';
import { COMMON_RAW_PAGES } from './page-sizes';
import { isAllZero, type TempFile } from './temp-file';
import type { FileNode, PrepareOptions } from './types';

const INFLATE_CHUNK_BYTES = 1024 * 1024;
const [PROBES, PROBE_BYTES] = [32, 8 * 1024];
const RESERVED_FLAGS = 0xe0;
/** In a raw dump, the first spare bytes break a gzip stream soon. */
const EARLY_FAULT_BYTES = 256 * 1024;

export interface GzipFault {
  readonly truncated: boolean;
  readonly reason: string;
  /** Roughly where in the file. */
  readonly offset: number;
}

export function startsLikeGzip(file: FileNode): boolean {
  const [first, second, method, flags = RESERVED_FLAGS] = fileHead(file, 4);
  return first === 0x1f && second === 0x8b && method === 8 && (flags & RESERVED_FLAGS) === 0;
}

/**
 * Roughly the least that a gzip file inflates to, without inflating it. Only long runs pack a thousandfold, and
 * their packed form is itself repetitive, where other packed data is noise. So the ratio at the start holds for
 * the share of the file that packs well again.
 */
function leastInflatedSize(file: FileNode): number {
  const source = openFile(file);
  try {
    const length = Math.min(PROBE_BYTES, file.size);
    const probes = Array.from({ length: PROBES }, (_, i) =>
      readBytes(source, Math.floor((i * (file.size - length)) / PROBES), length),
    );
    const repetitive = probes.filter((probe) => deflateRawSync(probe).length < length / 8);
    if (repetitive.length === 0) return 0;
    const ratio = unlessCorrupt(
      () => gunzipSync(probes[0], { finishFlush: constants.Z_SYNC_FLUSH }).length / length,
    );
    return (ratio * file.size * (repetitive.length - 1)) / PROBES;
  } finally {
    source.close();
  }
}

/** A fault is left for `inflate` to meet and describe. */
function unlessCorrupt(measure: () => number): number {
  try {
    return measure();
  } catch {
    return 0;
  }
}

/** Inflates every member of a gzip file. Returns what was wrong with it, if anything. */
export async function inflate(
  file: FileNode,
  into: TempFile,
  options: PrepareOptions,
): Promise<GzipFault | undefined> {
  into.expect(leastInflatedSize(file));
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
 * file in its first page. Returns a warning for the second, and throws for the first.
 */
export function judgeGzipFault(file: FileNode, fault: GzipFault, rawPageBytes?: number): string {
  const wholePages = (rawPageBytes ? [rawPageBytes] : COMMON_RAW_PAGES).some(
    (bytes) => file.size % bytes === 0,
  );
  const brokeEarly = !fault.truncated && fault.offset < Math.min(EARLY_FAULT_BYTES, file.size / 4);
  if (!/\.(t?gz|gzip)$/i.test(file.name) && (wholePages || brokeEarly)) {
    return `${file.name} starts like a gzip file but is not one (${fault.reason}), so it is read as a raw dump.`;
  }
  const what = fault.truncated ? 'is cut short' : `is corrupt (${fault.reason})`;
  throw new InputError(
    `The gzip file ${file.name} ${what}, so its checksum cannot vouch for it. Copy it again, or save what is ` +
      'left with "gzip -dc" and open that.',
  );
}
