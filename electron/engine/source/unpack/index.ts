import type { Finding } from '../../../../core/findings';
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
  context: Omit<UnpackContext, 'report'>,
): Promise<UnpackedFile> {
  const findings: Finding[] = [];
  const report = (found: Finding) =>
    findings.push({ ...found, place: { ...found.place, file: original.name } });
  const facts = { path: original.path, role, size: original.size, gzip: false };
  let file: UnpackedFile = { facts, original, plan: original, findings };
  for (const { unpack } of UNPACKERS) {
    if (!isFile(file.plan)) break;
    const found = await unpack(file.plan, { ...context, report });
    file = { ...file, ...found, facts: { ...file.facts, ...found?.facts } };
  }
  return file;
}

/** A phrase for each way in which some of these files were packed. */
export function describePacking(files: readonly FileFacts[]): string[] {
  return [...new Set(UNPACKERS.flatMap(({ describe }) => files.flatMap((facts) => describe(facts) ?? [])))];
}
