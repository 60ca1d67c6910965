import type { ByteSource } from '../source';
import { fillerPage, firstIndexWhere } from './gaps';
import type { CaptureIndex } from './types';

/** A capture's pages in the order of their addresses, with filler for those that `store` lacks. */
export function captureSource(store: ByteSource, index: CaptureIndex): ByteSource {
  const filler = fillerPage(index.pageSize, index.oobSize);
  const pageBytes = filler.length;
  return {
    size: index.pageCount * pageBytes,
    read(offset, into) {
      for (let done = 0; done < into.length;) {
        const page = Math.floor((offset + done) / pageBytes);
        const column = (offset + done) % pageBytes;
        const run = index.runs.at(firstIndexWhere(index.runs, (run) => run.page + run.count > page));
        const present = run !== undefined && run.page <= page;
        const pages = present ? run.page + run.count - page : 1;
        const piece = into.subarray(done, done + pages * pageBytes - column);
        if (present) store.read((run.stored + page - run.page) * pageBytes + column, piece);
        else piece.set(filler.subarray(column, column + piece.length));
        done += piece.length;
      }
    },
  };
}
