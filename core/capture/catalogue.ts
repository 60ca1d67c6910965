import { crc32 } from '../binary/crc';
import { formatHex } from '../binary/hex';
import { InputError } from '../errors';
import type { Gap } from '../input';
import type { PageIndex, PageRun } from '../input/steps/place';
import { LIMITS } from '../limits';
import type { CapturedPage } from './assemble';
import { addGap } from './section';
import type { Survey } from './survey';
import type { CaptureProblem, CaptureSummary } from './types';

const MAX_PROBLEMS = 1000;
const MOST_BAD_IN_A_ROW = 16;

interface Entry {
  /** The page's number on the chip. */
  page?: number;
  readonly line: number;
  /** Its place in the store, unless none of its bytes are known. */
  stored?: number;
  readonly missing: readonly Gap[];
  readonly fault?: string;
  readonly crc: number;
}

const totalBytes = (gaps: readonly Gap[]) => gaps.reduce((sum, { start, end }) => sum + end - start, 0);

/** Keeps track of a capture's pages, and works out where each belongs once all are known. */
export class PageCatalogue {
  private readonly entries: Entry[] = [];
  private readonly problems: CaptureProblem[] = [];
  private readonly omitted: { address: number; length: number }[] = [];
  private readonly pageBytes: number;
  /** The lines of the pages with which a run of nanddump starts. What lies before them was not asked for. */
  private readonly restarts = new Set<number>();
  private storedCount = 0;

  constructor(
    private readonly survey: Survey,
    private readonly store: (page: Uint8Array) => void,
  ) {
    this.pageBytes = survey.pageSize + survey.oobSize;
  }

  add({ address, line, bytes, missing, fault, followsBanner }: CapturedPage): void {
    if (followsBanner) this.restarts.add(line);
    const page = address === undefined ? undefined : address / this.survey.pageSize;
    const isLost = totalBytes(missing) === this.pageBytes;
    if (!isLost) this.store(bytes);
    const [stored, crc] = isLost ? [undefined, 0] : [this.storedCount++, crc32(bytes)];
    this.entries.push({ page, line, missing, fault, stored, crc });
  }

  /** As in any dump that is cut short, the whole pages are what counts. */
  dropCutOffPage(): void {
    const last = this.entries.length > 1 ? this.entries.pop() : undefined;
    if (last) this.report(last.line, 'The capture ends within this page, which is left out.');
  }

  finish(): { index: PageIndex; summary: CaptureSummary } {
    this.dropStrayAddresses();
    this.placeHeaderless();
    const chosen = [...this.bestCopies()].sort(([a], [b]) => a - b);
    if (chosen.every(([, { stored }]) => stored === undefined)) {
      const { line, fault } = this.entries.find((entry) => entry.fault) ?? {};
      const reason = fault ? `in the page at line ${line}, ${fault}` : 'no page in it has an address';
      throw new InputError(`none of its bytes can be placed: ${reason}. Capture it again`);
    }
    const { format, pageSize, oobSize } = this.survey;
    const firstPage = chosen[0][0];
    const pageCount = chosen[chosen.length - 1][0] - firstPage + 1;
    if (pageCount * this.pageBytes > LIMITS.inflatedDumpBytes) {
      throw new InputError(`its addresses span more than the limit of ${LIMITS.inflatedDumpBytes} bytes`);
    }

    const { runs, gaps } = this.layOut(chosen, firstPage);
    const problems = this.problems.sort((a, b) => a.line - b.line);
    return {
      index: { pageSize, oobSize, pageCount, runs, gaps },
      summary: {
        format,
        firstAddress: firstPage * pageSize,
        pageSize,
        oobSize,
        pages: pageCount,
        missingBytes: totalBytes(gaps),
        ...(this.omitted.length > 0 && { omitted: this.omitted }),
        problemCount: problems.length,
        problems: problems.slice(0, MAX_PROBLEMS),
      },
    };
  }

  private layOut(chosen: readonly [number, Entry][], firstPage: number): { runs: PageRun[]; gaps: Gap[] } {
    const runs: PageRun[] = [];
    const gaps: Gap[] = [];
    let expected = 0;
    for (const [onChip, { line, stored, missing, fault }] of chosen) {
      const page = onChip - firstPage;
      const base = page * this.pageBytes;
      if (page > expected) {
        this.noteMissingPages(firstPage + expected, page - expected, line);
        addGap(gaps, { start: expected * this.pageBytes, end: base });
      }
      expected = page + 1;
      const lacks = stored === undefined ? [{ start: 0, end: this.pageBytes }] : missing;
      for (const { start, end } of lacks) addGap(gaps, { start: base + start, end: base + end });
      if (fault)
        this.report(line, `Page ${this.addressOf(onChip)} lacks ${totalBytes(lacks)} bytes: ${fault}.`);
      if (stored === undefined) continue;
      const last = runs.at(-1);
      const continues = last && last.page + last.count === page && last.stored + last.count === stored;
      if (continues) runs[runs.length - 1] = { ...last, count: last.count + 1 };
      else runs.push({ page, stored, count: 1 });
    }
    return { runs, gaps };
  }

  /** A line loses rows anywhere. Only nanddump leaves out exactly whole blocks, and it does so with bad ones. */
  private noteMissingPages(first: number, count: number, line: number): void {
    const { pageSize, blockSize = NaN } = this.survey;
    const [address, length] = [first * pageSize, count * pageSize];
    const areBlocks = address % blockSize === 0 && length % blockSize === 0;
    if (areBlocks && length <= MOST_BAD_IN_A_ROW * blockSize && !this.restarts.has(line))
      this.omitted.push({ address, length });
    else this.report(line, `${count} page(s) from ${this.addressOf(first)} on are missing.`);
  }

  /** A lone address between the two neighbours of a page that never comes is that page's, garbled. */
  private dropStrayAddresses(): void {
    const present = new Set(this.entries.map(({ page }) => page));
    this.entries.forEach((entry, index) => {
      const [before, after] = [this.entries[index - 1]?.page, this.entries[index + 1]?.page];
      if (entry.page === undefined || before === undefined || after !== before + 2 || present.has(before + 1))
        return;
      if (present.has(entry.page - 1) || present.has(entry.page + 1)) return;
      this.report(
        entry.line,
        `The address ${this.addressOf(entry.page)} fits no other, so this page is left out.`,
      );
      Object.assign(entry, { page: before + 1, stored: undefined });
    });
  }

  /**
   * Pages that lost their headers get the addresses that their neighbours leave free, if they fill them exactly.
   * At either end of the capture nothing confirms that, so there they only keep their room.
   */
  private placeHeaderless(): void {
    const { entries } = this;
    for (let start = 0, end; start < entries.length; start = end + 1) {
      for (end = start; end < entries.length && entries[end].page === undefined;) end++;
      const [before, after] = [entries[start - 1]?.page, entries[end]?.page];
      const first = before === undefined ? (after ?? -1) - (end - start) : before + 1;
      const confirmed = before !== undefined && after === first + end - start;
      const atEdge = first >= 0 && (before === undefined || after === undefined);
      entries.slice(start, end).forEach((entry, index) => {
        const outcome = confirmed
          ? `its neighbours show it to be ${this.addressOf(first + index)}`
          : 'it is left out';
        this.report(entry.line, `A page has no readable header, and ${outcome}.`);
        if (confirmed || atEdge) entry.page = first + index;
        if (!confirmed) entry.stored = undefined;
      });
    }
  }

  /** A page that was captured again, to mend it, counts in its most complete copy. */
  private bestCopies(): Map<number, Entry> {
    const known = ({ stored, missing }: Entry) =>
      stored === undefined ? 0 : this.pageBytes - totalBytes(missing);
    const best = new Map<number, Entry>();
    for (const entry of this.entries) {
      if (entry.page === undefined) continue;
      const rival = best.get(entry.page);
      if (!rival || known(entry) > known(rival)) best.set(entry.page, entry);
      else if (known(entry) === this.pageBytes && entry.crc !== rival.crc) {
        this.report(
          entry.line,
          `Page ${this.addressOf(entry.page)} differs from its copy at line ${rival.line}, which is used.`,
        );
      }
    }
    return best;
  }

  private addressOf(page: number): string {
    return formatHex(page * this.survey.pageSize, 8);
  }

  private report(line: number, message: string): void {
    this.problems.push({ line, message });
  }
}
