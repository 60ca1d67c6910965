/** A terminal's log of a command that prints pages as hex. */
import { CaptureParser, isCapture } from '../../../../core/capture/parser';
import type { FileNode } from '../../../../core/input';
import { placePages } from '../../../../core/input/steps/place';
import { countOf } from '../../../../core/figures';
import { fileChunks } from '../chunks';
import { explaining, textHead } from './text';
import type { UnpackContext, Unpacked, Unpacker } from './unpacker';

function isCaptureFile(file: FileNode): boolean {
  const head = textHead(file);
  return head !== undefined && isCapture(head);
}

async function parseCapture(file: FileNode, context: UnpackContext): Promise<Unpacked> {
  const into = context.temporaryFor(file);
  const pages: Uint8Array[] = [];
  const parser = new CaptureParser((page) => pages.push(page), context.given);

  function parse<T>(step: () => T): T {
    const result = explaining(`the text capture ${file.name}`, step);
    into.append(Buffer.concat(pages.splice(0)));
    return result;
  }

  for await (const chunk of fileChunks(file, context)) parse(() => parser.write(chunk));
  const { index, summary, findings } = parse(() => parser.finish());
  for (const found of findings) context.report(found);
  const told = { pageSize: index.pageSize, oobSize: index.oobSize };
  return { plan: placePages(into.finish(), index), facts: { capture: summary }, told };
}

export const capture: Unpacker = {
  unpack: async (file, context) =>
    context.holdsPages && isCaptureFile(file) ? parseCapture(file, context) : undefined,
  describe: ({ capture }) =>
    capture && `a ${capture.format} text capture that lacks ${countOf(capture.missingBytes, 'byte')}`,
};
