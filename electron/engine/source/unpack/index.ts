import { basename } from 'node:path';
import type { Finding } from '../../../../core/findings';
import { isFile, type FileNode } from '../../../../core/input';
import { InputError } from '../../../../core/errors';
import type { FileFacts, UnpackedFile } from '../types';
import { archive } from './archive';
import { capture } from './capture';
import { gzip } from './gzip';
import { listing } from './listing';
import { doubling, lineEnds } from './transfer';
import type { UnpackContext, Unpacked, Unpacker } from './unpacker';

/** The first that knows a file takes it, and all are then asked about what it has left. */
const UNPACKERS: readonly Unpacker[] = [gzip, archive, capture, listing, lineEnds, doubling];
/** An archive can hold itself. */
const MOST_LAYERS = 6;

async function unpackLayer(file: FileNode, context: UnpackContext): Promise<Unpacked | undefined> {
  for (const { unpack } of UNPACKERS) {
    const found = await unpack(file, context);
    if (found) return found;
  }
  return undefined;
}

export async function unpackFile(
  original: FileNode,
  named: Pick<FileFacts, 'path' | 'role'>,
  context: Omit<UnpackContext, 'report' | 'facts' | 'innerName'>,
): Promise<UnpackedFile> {
  const findings: Finding[] = [];
  const report = (found: Finding) =>
    findings.push({ ...found, place: { ...found.place, file: original.name } });
  let file: UnpackedFile = {
    facts: { ...named, size: original.size, gzip: false },
    original,
    plan: original,
    findings,
  };
  let innerName = basename(original.name);
  for (let layers = 0; isFile(file.plan); layers++) {
    if (layers > MOST_LAYERS)
      throw new InputError(
        `${original.name} is packed more than ${MOST_LAYERS} layers deep. Unpack it first.`,
      );
    const found = await unpackLayer(file.plan, { ...context, report, facts: file.facts, innerName });
    if (!found) break;
    if (layers > 0) context.discard(file.plan);
    innerName =
      found.innerName ??
      innerName.replace(/\.[^.]*$/, (last) => (/^\.t(gz|xz|bz2?|zst)$/i.test(last) ? '.tar' : ''));
    file = { ...file, plan: found.plan, told: found.told, facts: { ...file.facts, ...found.facts } };
  }
  return file;
}

/** A phrase for each way in which some of these files were packed. */
export function describePacking(files: readonly FileFacts[]): string[] {
  return [...new Set(UNPACKERS.flatMap(({ describe }) => files.flatMap((facts) => describe(facts) ?? [])))];
}
