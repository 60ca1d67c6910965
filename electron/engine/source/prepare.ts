import { InputError } from '../../../core/errors';
import { LIMITS } from '../../../core/limits';
import { resolvePath } from '../paths';
import { isCaptureFile, unpackCapture } from './capture';
import { inspectFile } from './file';
import { inflate, judgeGzipFault, startsLikeGzip } from './gzip';
import { shapeDump } from './shape';
import { TempFile } from './temp-file';
import type { DumpSpec, FileFacts, FileNode, PreparedDump, PrepareOptions, UnpackedFile } from './types';

/** Checks a dump's files and unpacks those that need it. A cancel rejects with the signal's reason. */
export async function prepareDump(spec: DumpSpec, options: PrepareOptions = {}): Promise<PreparedDump> {
  if (spec.paths.length === 0) throw new InputError('Name a dump file.');
  const temporaries: TempFile[] = [];
  const dispose = () => temporaries.forEach((file) => file.dispose());

  function temporaryFor({ name }: FileNode): TempFile {
    const file = new TempFile(name, options.maxUnpackedBytes ?? LIMITS.inflatedDumpBytes);
    temporaries.push(file);
    return file;
  }

  async function unpack(original: FileNode, role: FileFacts['role']): Promise<UnpackedFile> {
    const warnings: string[] = [];
    let file = original;
    if (startsLikeGzip(original)) {
      const inflated = temporaryFor(original);
      const fault = await inflate(original, inflated, options);
      if (fault) {
        inflated.dispose();
        warnings.push(judgeGzipFault(original, fault, bytesPerPage(spec, role)));
      } else file = inflated.finish();
    }
    const facts = { path: original.path, role, size: original.size, gzip: file !== original };
    if (role === 'oob' || !isCaptureFile(file)) return { facts, original, plan: file, warnings };
    const { capture, ...unpacked } = await unpackCapture(
      file,
      temporaryFor(file),
      spec.geometry?.pageSize,
      options,
    );
    return { ...unpacked, original, facts: { ...facts, capture } };
  }

  try {
    const inspect = (path: string) => inspectFile(resolvePath(path, 'read'), path);
    const parts = spec.paths.map(inspect);
    const oob = spec.oobFile === undefined ? undefined : inspect(spec.oobFile);
    const files: UnpackedFile[] = [];
    for (const part of parts) files.push(await unpack(part, 'pages'));
    if (oob) files.push(await unpack(oob, 'oob'));
    return { dump: shapeDump(files, spec), reshape: (shape) => shapeDump(files, shape), dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}

/** How many bytes of each page a file holds, if the geometry is known. */
function bytesPerPage({ geometry, oobFile }: DumpSpec, role: FileFacts['role']): number | undefined {
  if (geometry?.pageSize === undefined || geometry.oobSize === undefined) return undefined;
  if (oobFile === undefined) return geometry.pageSize + geometry.oobSize;
  return role === 'oob' ? geometry.oobSize : geometry.pageSize;
}
