import type { Gap } from '../input';
import { fillerPage } from '../input/steps/place';
import { DATA_ROW_BYTES, type Line, type Row } from './lines';
import { addGap, Section } from './section';
import type { Survey } from './survey';

/** A page as one stretch of the text gives it. */
export interface CapturedPage {
  /** Absent if its header is lost. */
  readonly address?: number;
  readonly line: number;
  /** Data and OOB, with filler where bytes are missing. */
  readonly bytes: Uint8Array;
  readonly missing: readonly Gap[];
  /** Why bytes are missing. */
  readonly fault?: string;
  /** It is the first that a run of nanddump printed. */
  readonly followsBanner: boolean;
}

interface Draft {
  readonly address?: number;
  readonly line: number;
  readonly data: Section;
  readonly oob: Section;
  readonly followsBanner: boolean;
  inOob: boolean;
}

/** Groups a capture's lines into pages. */
export class PageAssembler {
  private readonly filler: Uint8Array;
  private draft: Draft | undefined;
  private followsBanner = false;

  constructor(
    private readonly survey: Survey,
    private readonly onPage: (page: CapturedPage) => void,
  ) {
    this.filler = fillerPage(survey.pageSize, survey.oobSize);
  }

  add(line: Line, lineNumber: number): void {
    if (this.survey.format === 'nanddump') {
      this.followsBanner ||= line.kind === 'banner';
      if (line.kind === 'row') this.addNanddumpRow(line, lineNumber);
    } else if (line.kind === 'page') {
      const aligned = line.address !== undefined && line.address % this.survey.pageSize === 0;
      this.begin(aligned ? line.address : undefined, lineNumber);
    } else if (line.kind === 'oob') {
      (this.draft?.oob.bytesSeen === 0 ? this.draft : this.begin(undefined, lineNumber)).inOob = true;
    } else if (line.kind === 'row') {
      if (line.label === 'none') this.addBareRow(line, lineNumber);
      else if (line.address !== undefined) this.addAddressedRow(line, line.address, lineNumber);
    }
  }

  /** Whether the page at hand has yet to reach its OOB. */
  get isInData(): boolean {
    return this.survey.oobSize > 0 && this.draft?.address !== undefined && !this.draft.inOob;
  }

  /** Ends the page at hand. */
  finish(): void {
    const { draft } = this;
    this.draft = undefined;
    if (!draft) return;
    const isStrayRows =
      draft.address === undefined && !draft.inOob && draft.data.bytesSeen < draft.data.size / 2;
    if (!isStrayRows)
      this.onPage({
        address: draft.address,
        line: draft.line,
        followsBanner: draft.followsBanner,
        ...this.place(draft),
      });
  }

  private begin(address: number | undefined, line: number): Draft {
    this.finish();
    const { pageSize, printedOob, oobRowBytes } = this.survey;
    const [data, oob] = [new Section(pageSize, DATA_ROW_BYTES), new Section(printedOob, oobRowBytes)];
    this.draft = { address, line, data, oob, followsBanner: this.followsBanner, inOob: false };
    this.followsBanner = false;
    return this.draft;
  }

  private addNanddumpRow(row: Row, lineNumber: number): void {
    const { draft } = this;
    if (row.label === '0x-address' && row.address !== undefined) {
      const offset = row.address % this.survey.pageSize;
      const page = row.address - offset;
      (draft?.address === page && !draft.inOob ? draft : this.begin(page, lineNumber)).data.addAt(
        offset,
        row,
      );
    } else if (draft && (row.label === 'oob' || (draft.inOob && row.label === 'none'))) {
      draft.inOob = true;
      draft.oob.append(row.label === 'oob' ? row : { ...row, bytes: undefined });
    }
  }

  private addBareRow(row: Row, lineNumber: number): void {
    let draft = this.draft ?? this.begin(undefined, lineNumber);
    const narrowOob = this.survey.oobRowBytes < DATA_ROW_BYTES;
    const isFull = ({ bytesSeen, size }: Section) => bytesSeen >= size;
    // The rows' widths show where a page's header or its "OOB:" line was lost.
    if (row.bytes && draft.inOob && row.length === DATA_ROW_BYTES && isFull(draft.oob)) {
      draft = this.begin(undefined, lineNumber);
    } else if (row.bytes && narrowOob && row.length === this.survey.oobRowBytes && isFull(draft.data)) {
      draft.inOob = true;
    }
    (draft.inOob ? draft.oob : draft.data).append(row);
  }

  /** Rows at other addresses are the output of other commands. */
  private addAddressedRow(row: Row, address: number, lineNumber: number): void {
    const { draft } = this;
    const { pageSize, oobSize } = this.survey;
    if (!draft) return;
    const page = address - (address % pageSize);
    const inOob = this.survey.format === 'cfe' ? address - pageSize : address;
    if (draft.inOob && inOob >= 0 && inOob < oobSize) draft.oob.addAt(inOob, row);
    else if (!draft.inOob && page === draft.address) draft.data.addAt(address - page, row);
    else if (draft.address === undefined ? !draft.inOob : page === draft.address + pageSize) {
      this.begin(page, lineNumber).data.addAt(address - page, row);
    }
  }

  private place({ data, oob }: Draft): Pick<CapturedPage, 'bytes' | 'missing' | 'fault'> {
    const { pageSize, oobSize, printedOob } = this.survey;
    const bytes = this.filler.slice();
    const inData = data.placeInto(bytes.subarray(0, pageSize));
    // If the data's end is lost, so may whole pages be, and the OOB that follows could be another page's.
    const oobIsItsOwn =
      !inData.unplaced && (inData.missing.at(-1)?.end !== pageSize || data.bytesSeen >= pageSize - 8);
    const inOob = oobIsItsOwn ? oob.placeInto(bytes.subarray(pageSize)) : undefined;

    const missing = [...inData.missing];
    for (const { start, end } of inOob?.missing ?? [{ start: 0, end: printedOob }]) {
      addGap(missing, { start: pageSize + start, end: pageSize + end });
    }
    const isComplete = missing.length === 0;
    addGap(missing, { start: pageSize + printedOob, end: pageSize + oobSize });
    if (isComplete) return { bytes, missing };
    const uneven = inData.unplaced ? data : inOob?.unplaced ? oob : undefined;
    const fault = uneven
      ? `about ${uneven.bytesSeen} of its ${uneven.size} ${uneven === data ? 'data' : 'OOB'} bytes are there, and ` +
        'nothing tells which lines are missing or doubled'
      : 'lines are missing or garbled';
    return { bytes, missing, fault };
  }
}
