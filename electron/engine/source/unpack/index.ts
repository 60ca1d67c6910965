import { isFile, type FileNode } from '../../../../core/input';
import type { FileFacts, UnpackedFile } from '../types';
import { capture } from './capture';
import { gzip } from './gzip';
import type { UnpackContext, Unpacker } from './unpacker';

/** Outermost first: each takes what those before it have left. */
const UNPACKERS: readonly Unpacker[] = [gzip, capture];

export async function unpackFile(
  original: FileNode,
  role: string,
  context: Omit<UnpackContext, 'warn'>,
): Promise<UnpackedFile> {
  const warnings: string[] = [];
  const facts = { path: original.path, role, size: original.size, gzip: false };
  let file: UnpackedFile = { facts, original, plan: original, warnings };
  for (const { unpack } of UNPACKERS) {
    if (!isFile(file.plan)) break;
    const found = await unpack(file.plan, { ...context, warn: (warning) => warnings.push(warning) });
    file = { ...file, ...found, facts: { ...file.facts, ...found?.facts } };
  }
  return file;
}

/** A phrase for each way in which some of these files were packed. */
export function describePacking(files: readonly FileFacts[]): string[] {
  return [...new Set(UNPACKERS.flatMap(({ describe }) => files.flatMap((facts) => describe(facts) ?? [])))];
}
