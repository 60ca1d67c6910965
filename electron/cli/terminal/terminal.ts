import { InputError } from '../../../core/errors';
import type { Progress } from '../../../core/results/progress';
import type { Remark } from '../../engine/requests';
import type { ProgressBar } from './progress';
import { tableLines } from './table';
import { harmless, render, wrap, type Span, type Tone } from './text';

const WIDEST_TEXT = 110;

/** All that a command says. Results go to standard output, as text or as one JSON document; the rest to standard error. */
export class Terminal {
  private readonly remarks: Remark[] = [];
  private bar?: ProgressBar;
  private hasResult = false;
  private outputFault?: string;

  constructor(private readonly asJson: boolean) {
    // Whoever reads us may leave early, as head does. That must not stop an export halfway.
    process.stderr.on('error', () => {});
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') this.outputFault = error.code;
    });
  }

  line(...spans: Span[]): void {
    this.write(process.stdout, spans);
  }

  /** Wraps on a terminal, with later lines hanging under the text. Elsewhere it stays one line, for grep. */
  paragraph(lead: Span, text: string): void {
    const indent = render(lead, false).length;
    const width = process.stdout.isTTY ? Math.min(process.stdout.columns || Infinity, WIDEST_TEXT) : Infinity;
    wrap(text, width - indent).forEach((line, index) =>
      this.line(index === 0 ? lead : ' '.repeat(indent), line),
    );
  }

  table(rows: readonly (readonly Span[])[], header?: readonly string[], indent = ''): void {
    for (const spans of tableLines(rows, header)) this.line(indent, ...spans);
  }

  /** Says each remark once, and keeps it for the JSON document. */
  remark(remark: Remark, label: 'warning' | 'note' | 'hint' = 'warning'): void {
    if (this.remarks.some(({ message }) => message === remark.message)) return;
    this.remarks.push(remark);
    const tone: Tone = label === 'warning' ? 'yellow' : 'cyan';
    this.write(process.stderr, [[tone, `${label}: `], remark.message]);
  }

  warn(warnings: readonly Remark[]): void {
    for (const warning of warnings) this.remark(warning);
  }

  /** What falls short in a result, and so makes the exit status 1. */
  alert(message: string): void {
    this.write(process.stderr, [['red', 'nandscope: '], message]);
  }

  /** Prints the document with all warnings so far, or else has `show` print it for people. */
  result(document: object, show: () => void): void {
    this.hasResult = true;
    if (!this.asJson) return show();
    this.bar?.clear();
    const json = JSON.stringify({ ...document, warnings: this.remarks }, undefined, 2);
    process.stdout.write(`${json.split('\n').map(harmless).join('\n')}\n`);
  }

  fail(message: string): void {
    this.alert(message);
    if (!this.hasResult) this.result({ error: message }, () => {});
  }

  async prepareProgress(): Promise<void> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.bar = new (await import('./progress')).ProgressBar();
  }

  progress(progress: Progress): void {
    this.bar?.show(progress);
  }

  /** Resolves once all is written, so that the process may then be ended. */
  async flush(): Promise<void> {
    this.bar?.clear();
    for (const stream of [process.stdout, process.stderr]) {
      await new Promise((resolve) => stream.write('', resolve));
    }
    if (this.outputFault) throw new InputError(`Cannot write to standard output (${this.outputFault}).`);
  }

  private write(stream: NodeJS.WriteStream, spans: readonly Span[]): void {
    this.bar?.clear();
    const inColour = stream.isTTY && stream.hasColors();
    stream.write(
      `${spans
        .map((span) => render(span, inColour))
        .join('')
        .trimEnd()}\n`,
    );
  }
}
