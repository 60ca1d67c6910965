import { createHash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { readEntry, survey, type SurveyOptions } from '../../../core/files';
import { memoryVolume, type Volume } from '../../../core/volume';
import { sharedBytes } from '../../support/shared';

export const sha256 = (bytes: Uint8Array | string) => createHash('sha256').update(bytes).digest('hex');

export const unzipped = (...path: string[]) => new Uint8Array(gunzipSync(sharedBytes(...path)));

/** A survey, with every entry read and judged. `entries` are those of all its file systems. */
export function readAll(image: Volume | Uint8Array, options: SurveyOptions = {}) {
  const found = survey(image instanceof Uint8Array ? memoryVolume(image) : image, options);
  const fileSystems = found.fileSystems.map((system) => ({
    ...system,
    entries: system.entries.map((entry) => {
      const pieces: Uint8Array[] = [];
      const judgement = readEntry(system.stored, entry, (piece) =>
        pieces.push(typeof piece === 'number' ? new Uint8Array(piece) : piece),
      );
      const bytes = Buffer.concat(pieces);
      return { ...entry, ...judgement, bytes, sha256: entry.type === 'file' ? sha256(bytes) : undefined };
    }),
  }));
  const entries = fileSystems.flatMap((system) => system.entries);
  return {
    ...found,
    fileSystems,
    entries,
    kinds: found.findings.map(({ kind }) => kind),
    /** The live entry at a path. */
    at: (path: string) => entries.find((entry) => entry.path === path && entry.state === 'live')!,
  };
}

export type Found = ReturnType<typeof readAll>;
export type ReadEntry = Found['entries'][number];
