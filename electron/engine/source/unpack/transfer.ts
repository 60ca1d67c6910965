/** Damage on the way from the reader that the bytes themselves show, and that can be undone. */
import { finding } from '../../../../core/findings';
import type { FileNode } from '../../../../core/input';
import { LineEndMender, looksDoubled, showsAddedReturns, undouble } from '../../../../core/reads';
import type { ByteSource } from '../../../../core/source';
import { fileChunks } from '../chunks';
import { openFile } from '../file';
import { isWholePages } from './page-sizes';
import type { UnpackContext, Unpacker } from './unpacker';

function shows(file: FileNode, test: (source: ByteSource) => boolean): boolean {
  const source = openFile(file);
  try {
    return test(source);
  } finally {
    source.close();
  }
}

/** Undefined once a chunk turns out not to have the damage. */
async function mended(
  file: FileNode,
  context: UnpackContext,
  mend: (chunk: Uint8Array, isLast: boolean) => Uint8Array | undefined,
): Promise<FileNode | undefined> {
  const into = context.temporaryFor(file);
  let done = 0;
  for await (const chunk of fileChunks(file, context)) {
    const bytes = mend(chunk, (done += chunk.length) === file.size);
    if (!bytes) return void into.dispose();
    into.append(bytes);
  }
  return into.finish();
}

export const lineEnds: Unpacker = {
  async unpack(file, context) {
    if (!shows(file, showsAddedReturns)) return undefined;
    const mender = new LineEndMender();
    const plan = await mended(file, context, (chunk, isLast) => mender.mend(chunk, isLast));
    if (!plan) return undefined;
    const count = file.size - plan.size;
    const isExact = mender.sparedReturns || isWholePages(plan.size, context.given);
    context.report(finding(isExact ? 'line-ends-restored' : 'line-ends-lost', { count }));
    return { plan, facts: { addedReturns: count } };
  },
  describe: ({ addedReturns }) => (addedReturns ? 'line ends converted to CR LF' : undefined),
};

export const doubling: Unpacker = {
  async unpack(file, context) {
    const plan = shows(file, looksDoubled) && (await mended(file, context, undouble));
    if (!plan) return undefined;
    context.report(finding('bytes-doubled', {}));
    return { plan, facts: { doubled: true } };
  },
  describe: ({ doubled }) => (doubled ? 'every byte twice' : undefined),
};
