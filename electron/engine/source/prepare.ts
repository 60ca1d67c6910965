import { InputError } from '../../../core/errors';
import { FILE_SETTINGS, type DumpSpec, type FileNode } from '../../../core/input';
import { LIMITS } from '../../../core/limits';
import { resolvePath } from '../paths';
import { assembleDump, PAGES_ROLE } from './assemble';
import { inspectFile } from './file';
import { spoolStandardInput, STANDARD_INPUT } from './standard-input';
import { TempFile } from './temp-file';
import type { PreparedDump, PrepareOptions, UnpackedFile } from './types';
import { unpackFile } from './unpack';

/** Checks a dump's files and unpacks those that need it. A cancel rejects with the signal's reason. */
export async function prepareDump(spec: DumpSpec, options: PrepareOptions = {}): Promise<PreparedDump> {
  if (spec.paths.length === 0) throw new InputError('Name a dump file.');
  const named = [
    ...spec.paths.map((path) => ({ path, role: PAGES_ROLE })),
    ...FILE_SETTINGS.flatMap(({ key, role }) => (spec[key] === undefined ? [] : { path: spec[key], role })),
  ];
  // A mistyped last name is reported before the first file takes minutes to unpack.
  const inspected = named.map(({ path, role }) => ({
    role,
    onDisk: path === STANDARD_INPUT ? undefined : inspectFile(resolvePath(path, 'read'), path),
  }));

  const temporaries: TempFile[] = [];
  const dispose = () => temporaries.forEach((file) => file.dispose());
  function temporaryFor(packed: Pick<FileNode, 'name' | 'path'>): TempFile {
    const file = new TempFile(packed, options.maxUnpackedBytes ?? LIMITS.inflatedDumpBytes);
    temporaries.push(file);
    return file;
  }

  // A later file may get the path of one that is gone.
  const discard = ({ path }: FileNode) => temporaries.findLast((file) => file.path === path)?.dispose();

  try {
    const files: UnpackedFile[] = [];
    const shared = { ...options, given: spec.geometry ?? {}, member: spec.member, temporaryFor, discard };
    for (const { onDisk, role } of inspected) {
      const file = onDisk ?? (await spoolStandardInput(temporaryFor, options));
      const facts = { path: onDisk?.path ?? STANDARD_INPUT, role };
      files.push(await unpackFile(file, facts, { ...shared, holdsPages: role === PAGES_ROLE }));
    }
    if (spec.member !== undefined && !files.some(({ facts }) => facts.archives?.some(({ member }) => member)))
      throw new InputError(
        `--member names a file in an archive, but ${spec.paths[0]} is no archive of files.`,
      );
    return { dump: assembleDump(files, spec), reshape: (other) => assembleDump(files, other), dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}
