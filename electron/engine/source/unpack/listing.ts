/** A file, or a stretch of memory, printed as text. */
import { findListing, ListingParser } from '../../../../core/capture/listing';
import { looksLikeHex } from '../../../../core/capture/text';
import { InputError } from '../../../../core/errors';
import { finding } from '../../../../core/findings';
import type { FileNode } from '../../../../core/input';
import { placePages } from '../../../../core/input/steps/place';
import { fileChunks } from '../chunks';
import { explaining, textHead } from './text';
import type { Unpacker } from './unpacker';

const BATCH_BYTES = 256 * 1024;

/** Each byte counts as a page, since a listing knows of none. */
function withGaps(store: FileNode, { gaps }: ListingParser) {
  const runs = [{ page: 0, stored: 0, count: store.size }];
  return gaps.length > 0
    ? placePages(store, { pageSize: 1, oobSize: 0, pageCount: store.size, runs, gaps })
    : store;
}

export const listing: Unpacker = {
  async unpack(file, context) {
    const head = textHead(file);
    const form = head && findListing(head);
    if (head && !form && looksLikeHex(head)) {
      throw new InputError(
        `${file.name} is a hex listing in a form that nandscope does not know. Convert it to binary, as with "xxd -r".`,
      );
    }
    if (!form) return undefined;

    const into = context.temporaryFor(file);
    const batch: Uint8Array[] = [];
    let batched = 0;
    function flush(): void {
      into.append(Buffer.concat(batch.splice(0)));
      batched = 0;
    }
    const parser = new ListingParser(form, (bytes) => {
      batch.push(bytes);
      if ((batched += bytes.length) >= BATCH_BYTES) flush();
    });
    const what = `the listing ${file.name}`;
    for await (const chunk of fileChunks(file, context)) explaining(what, () => parser.write(chunk));
    explaining(what, () => parser.finish());
    flush();

    const missingBytes = parser.gaps.reduce((sum, { start, end }) => sum + end - start, 0);
    const line = parser.firstFaultyLine;
    context.report(
      line ? finding('listing-gaps', { missingBytes, line }) : finding('listing', { form: form.name }),
    );
    return { plan: withGaps(into.finish(), parser), facts: { listing: form.name } };
  },
  describe: (facts) => facts.listing,
};
