import { finding, type Finding } from '../findings';
import type { PageIndex } from '../input/steps/place';
import { AddressCheck } from './addresses';
import { PageAssembler } from './assemble';
import { PageCatalogue } from './catalogue';
import { parseLine, type Line } from './lines';
import { captureFormat, survey, type Survey } from './survey';
import { textDecoderFor } from './text';
import type { CaptureSummary } from './types';

/** A NUL may stand between CR and LF, as padding or as half of a character in UTF-16. */
const LINE_END = /(?:\r\0?){0,2}\n|\r/;
const MAX_LINE_LENGTH = 1024;
/** Enough for a dozen of the largest pages. */
const SURVEYED_LINES = 16384;
const PROBLEMS_SHOWN = 5;

export interface Capture {
  readonly index: PageIndex;
  readonly summary: CaptureSummary;
  /** They do not name the file. */
  readonly findings: readonly Finding[];
}

/** Whether the first bytes of a text show it to be a capture. */
export function isCapture(head: Uint8Array): boolean {
  const lines = textDecoderFor(head).decode(head).split(LINE_END);
  return (
    captureFormat(lines.flatMap((line) => parseLine(line.slice(0, MAX_LINE_LENGTH)) ?? [])) !== undefined
  );
}

interface Pipeline {
  readonly survey: Survey;
  readonly addresses: AddressCheck;
  readonly assembler: PageAssembler;
  readonly catalogue: PageCatalogue;
}

/**
 * Turns a text capture into raw pages, chunk by chunk. Pages go to `store` in the order of the text, and the index
 * says where each belongs. An InputError's message continues the words "cannot read this capture:".
 */
export class CaptureParser {
  private decoder: TextDecoder | undefined;
  private unfinishedLine = '';
  private lineNumber = 0;
  private readonly waiting: [Line, number][] = [];
  private pipeline: Pipeline | undefined;

  constructor(
    private readonly store: (page: Uint8Array) => void,
    private readonly likelyPageSize?: number,
  ) {}

  write(chunk: Uint8Array): void {
    this.decoder ??= textDecoderFor(chunk);
    const text = this.unfinishedLine + this.decoder.decode(chunk, { stream: true });
    // A final CR may be half of a CRLF.
    const pending = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - pending.length).split(LINE_END);
    this.unfinishedLine = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH) + pending;
    for (const line of lines) this.addLine(line);
  }

  finish(): Capture {
    this.addLine(this.unfinishedLine);
    const { survey, addresses, assembler, catalogue } = this.pipeline ?? this.start();
    addresses.flush();
    const isCutOff = assembler.isInData;
    assembler.finish();
    if (isCutOff) catalogue.dropCutOffPage();
    const { index, summary } = catalogue.finish();
    return { index, summary, findings: findingsOf(summary, survey) };
  }

  private addLine(text: string): void {
    this.lineNumber++;
    const line = parseLine(text.slice(0, MAX_LINE_LENGTH));
    if (!line) return;
    if (this.pipeline) this.pipeline.addresses.add(line, this.lineNumber);
    else if (this.waiting.push([line, this.lineNumber]) === SURVEYED_LINES) this.start();
  }

  private start(): Pipeline {
    const waiting = this.waiting.splice(0);
    const found = survey(
      waiting.map(([line]) => line),
      this.likelyPageSize,
    );
    const catalogue = new PageCatalogue(found, this.store);
    const assembler = new PageAssembler(found, (page) => catalogue.add(page));
    const addresses = new AddressCheck((line, number) => assembler.add(line, number));
    for (const [line, number] of waiting) addresses.add(line, number);
    return (this.pipeline = { survey: found, addresses, assembler, catalogue });
  }
}

function findingsOf(summary: CaptureSummary, { pageSizeAssumed }: Survey): Finding[] {
  const { missingBytes, problems, problemCount, firstAddress, pageSize, oobSize } = summary;
  return [
    missingBytes > 0 && finding('capture-gaps', { missingBytes }),
    ...problems.slice(0, PROBLEMS_SHOWN).map((problem) => finding('capture-line', problem)),
    problemCount > PROBLEMS_SHOWN && finding('capture-more-lines', { count: problemCount - PROBLEMS_SHOWN }),
    firstAddress > 0 && finding('capture-start', { address: firstAddress }),
    oobSize === 0 && finding('capture-without-oob', {}),
    pageSizeAssumed && finding('capture-page-size-assumed', { pageSize }),
  ].filter((found) => found !== false);
}
