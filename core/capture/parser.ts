import { finding, type Finding } from '../findings';
import type { PageSizes } from '../input';
import type { PageIndex } from '../input/steps/place';
import { AddressCheck } from './addresses';
import { PageAssembler } from './assemble';
import { PageCatalogue } from './catalogue';
import { type Command, parseLine, type Line } from './lines';
import { captureFormat, survey, type Survey } from './survey';
import { LineSplitter } from './text';
import type { CaptureSummary } from './types';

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
  const lines = new LineSplitter().write(head).slice(0, SURVEYED_LINES);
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
  private readonly splitter = new LineSplitter();
  private readonly commands: Command[] = [];
  private lineNumber = 0;
  private readonly waiting: [Line, number][] = [];
  private pipeline: Pipeline | undefined;

  constructor(
    private readonly store: (page: Uint8Array) => void,
    private readonly given: Partial<PageSizes> = {},
  ) {}

  write(chunk: Uint8Array): void {
    for (const line of this.splitter.write(chunk)) this.addLine(line);
  }

  finish(): Capture {
    this.addLine(this.splitter.finish());
    const { survey, addresses, assembler, catalogue } = this.pipeline ?? this.start();
    addresses.flush();
    const isCutOff = assembler.isInData;
    assembler.finish();
    if (isCutOff) catalogue.dropCutOffPage();
    const { index, summary } = catalogue.finish();
    return {
      index,
      summary,
      findings: [...findingsOf(summary, survey), ...commandFindings(this.commands, survey)],
    };
  }

  private addLine(text: string): void {
    this.lineNumber++;
    const line = parseLine(text.slice(0, MAX_LINE_LENGTH));
    if (!line) return;
    if (line.kind === 'command') return void this.commands.push(line);
    if (this.pipeline) this.pipeline.addresses.add(line, this.lineNumber);
    else if (this.waiting.push([line, this.lineNumber]) === SURVEYED_LINES) this.start();
  }

  private start(): Pipeline {
    const waiting = this.waiting.splice(0);
    const found = survey(
      waiting.map(([line]) => line),
      this.given,
    );
    const catalogue = new PageCatalogue(found, this.store);
    const assembler = new PageAssembler(found, (page) => catalogue.add(page));
    const addresses = new AddressCheck((line, number) => assembler.add(line, number), found.pageSize);
    for (const [line, number] of waiting) addresses.add(line, number);
    return (this.pipeline = { survey: found, addresses, assembler, catalogue });
  }
}

function findingsOf(summary: CaptureSummary, { pageSizeAssumed, printedOob, blockSize }: Survey): Finding[] {
  const { missingBytes, problems, problemCount, firstAddress, pageSize, oobSize } = summary;
  const { omitted = [], pages } = summary;
  const blocks = omitted.reduce((sum, { length }) => sum + length, 0);
  const unprinted = (blocks / pageSize) * (pageSize + printedOob) + pages * (oobSize - printedOob);
  return [
    missingBytes > unprinted && finding('capture-gaps', { missingBytes }),
    omitted.length > 0 &&
      finding('capture-omitted-blocks', {
        count: blocks / (blockSize ?? blocks),
        address: omitted[0].address,
      }),
    printedOob < oobSize && finding('capture-short-oob', { printed: printedOob, oobSize }),
    ...problems.slice(0, PROBLEMS_SHOWN).map((problem) => finding('capture-line', problem)),
    problemCount > PROBLEMS_SHOWN && finding('capture-more-lines', { count: problemCount - PROBLEMS_SHOWN }),
    firstAddress > 0 && finding('capture-start', { address: firstAddress }),
    oobSize === 0 && finding('capture-without-oob', {}),
    pageSizeAssumed && finding('capture-page-size-assumed', { pageSize }),
  ].filter((found) => found !== false);
}

function commandFindings(commands: readonly Command[], { pageSize, oobSize }: Survey): Finding[] {
  const smallestBlock = pageSize * (pageSize <= 512 ? 32 : 64);
  const spansBlocks = ({ address, length }: Command) => (address % smallestBlock) + length > smallestBlock;
  return [
    oobSize > 0 && commands.some(({ isRaw }) => !isRaw) && finding('capture-not-raw', {}),
    commands.some(spansBlocks) && finding('capture-closes-up', {}),
  ].filter((found) => found !== false);
}
