import { InputError } from '../../../core/errors';
import { contentOf, readEntry } from '../../../core/files';
import { finding, type Finding } from '../../../core/findings';
import { unpackUnit } from '../../../core/formats/compression/units';
import type { ByteSource } from '../../../core/source';
import { type CorrectedChip, openVolume, type Volume } from '../../../core/volume';
import { nameOfEntry } from '../jobs/files/entry-names';
import { useNativeZlib } from '../native-zlib';
import { TreeNames } from '../output/tree-names';
import { contentIn } from '../worker/files/stored';
import type { Batch, Content, SurveyedSystem } from '../worker/files/types';
import { unpack } from '../worker/parcel';
import type { ServedEntry } from './tree';

interface Serving {
  readonly chip: CorrectedChip;
  readonly keepGoing?: boolean;
  readonly warn: (finding: Finding) => void;
}

/** A read that touches a damaged range fails, unless the user has asked to keep going. */
function servedFile(
  stored: Volume,
  content: Content,
  name: string,
  { keepGoing, warn }: Serving,
): ByteSource {
  const { verdict, reason, damaged } = readEntry(stored, content);
  if (verdict === 'doubtful' || (verdict === 'damaged' && keepGoing))
    warn(finding('unsound-file', { file: name, verdict, reason, ranges: damaged.length, fate: 'written' }));
  const file = contentOf(stored, content);
  const refused = keepGoing && file.size === content.size ? [] : damaged;
  return {
    size: content.size,
    read(offset, into) {
      const range = refused.find(({ start, end }) => start < offset + into.length && offset < end);
      if (range) throw new InputError(`${name}: bytes ${range.start} to ${range.end - 1} are damaged.`);
      file.read(offset, into);
    },
  };
}

/** The trees that an extraction would write, beside files of the names `taken`. */
export function servedTrees(systems: readonly SurveyedSystem[], taken: readonly string[], serving: Serving) {
  useNativeZlib();
  const names = new TreeNames({ takesAnyName: true, foldsCase: false });
  for (const name of taken) names.file([name]);
  const entries = systems.flatMap((system) => {
    let volume: Volume | undefined;
    return system.entries.flatMap((facts, entry): ServedEntry[] => {
      const { type, size, mode, mtime, target } = facts;
      const path = nameOfEntry(names, system, facts);
      if (path === null) return [];
      if (type !== 'file') return [{ path, mtime, target }];
      const open = () => {
        const { stored, batches } = system;
        const batch = batches.find(({ first, count }) => entry < first + count) as Batch;
        volume ??= openVolume(serving.chip, unpack(stored.plan), unpackUnit);
        return servedFile(volume, contentIn({ stored, batch, entry }), path, serving);
      };
      return [{ path, mode, mtime, file: { size, open, strict: !serving.keepGoing } }];
    });
  });
  const isFolder = ({ file, target }: ServedEntry) => !file && target === undefined;
  const known = new Map(entries.filter(isFolder).map((folder) => [folder.path, folder]));
  return [
    ...names.folders.map((path) => known.get(path) ?? { path }),
    ...entries.filter((each) => !isFolder(each)),
  ];
}
