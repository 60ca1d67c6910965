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
}

interface Draft {
  readonly address?: number;
  readonly line: number;
  readonly data: Section;
  readonly oob: Section;
  inOob: boolean;
}

/** Groups a capture's lines into pages. */
export class PageAssembler {
  private readonly filler: Uint8Array;
  private draft: Draft | undefined;

  constructor(
    private readonly survey: Survey,
    private readonly onPage: (page: CapturedPage) => void,
  ) {
    this.filler = fillerPage(survey.pageSize, survey.oobSize);
  }

  add(line: Line, lineNumber: number): void {
    if (this.survey.format === 'nanddump') {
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
    if (!isStrayRows) this.onPage({ address: draft.address, line: draft.line, ...this.place(draft) });
  }

  private begin(address: number | undefined, line: number): Draft {
    this.finish();
    const { pageSize, oobSize, oobRowBytes } = this.survey;
    const [data, oob] = [new Section(pageSize, DATA_ROW_BYTES), new Section(oobSize, oobRowBytes)];
    return (this.draft = { address, line, data, oob, inOob: false });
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
    if (draft.inOob && address < oobSize) draft.oob.addAt(address, row);
    else if (!draft.inOob && page === draft.address) draft.data.addAt(address - page, row);
    else if (draft.address === undefined ? !draft.inOob : page === draft.address + pageSize) {
      this.begin(page, lineNumber).data.addAt(address - page, row);
    }
  }

  private place({ data, oob }: Draft): Pick<CapturedPage, 'bytes' | 'missing' | 'fault'> {
    const { pageSize, oobSize } = this.survey;
    const bytes = this.filler.slice();
    const inData = data.placeInto(bytes.subarray(0, pageSize));
    // If the data's end is lost, so may whole pages be, and the OOB that follows could be another page's.
    const oobIsItsOwn =
      !inData.unplaced && (inData.missing.at(-1)?.end !== pageSize || data.bytesSeen >= pageSize - 8);
    const inOob = oobIsItsOwn ? oob.placeInto(bytes.subarray(pageSize)) : undefined;

    const missing = [...inData.missing];
    for (const { start, end } of inOob?.missing ?? [{ start: 0, end: oobSize }]) {
      addGap(missing, { start: pageSize + start, end: pageSize + end });
    }
    if (missing.length === 0) return { bytes, missing };
    const uneven = inData.unplaced ? data : inOob?.unplaced ? oob : undefined;
    const fault = uneven
      ? `about ${uneven.bytesSeen} of its ${uneven.size} ${uneven === data ? 'data' : 'OOB'} bytes are there, and ` +
        'nothing tells which lines are missing or doubled'
      : 'lines are missing or garbled';
    return { bytes, missing, fault };
  }
}
