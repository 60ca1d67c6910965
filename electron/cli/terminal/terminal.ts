import { InputError } from '../../../core/errors';
import { assess, type Finding, worded, type WordedFinding } from '../../../core/findings';
import type { Progress } from '../../../core/results/progress';
import type { ProgressBar } from './progress';
import { tableLines } from './table';
import { harmless, render, wrap, type Span, type Tone } from './text';

const WIDEST_TEXT = 110;

/** Whoever read standard output has left, so the rest is not wanted. */
export class ClosedPipe extends Error {}

/** All that a command says. Results go to standard output, as text or as one JSON document; the rest to standard error. */
export class Terminal {
  /** By their messages. */
  private readonly told = new Map<string, WordedFinding>();
  private bar?: ProgressBar;
  private hasResult = false;
  private outputFault?: string;
  private text: NodeJS.WriteStream = process.stdout;
  hasSentBytes = false;

  constructor(readonly asJson: boolean) {
    // Whoever reads us may leave early, as head does. That must not stop an export halfway.
    process.stderr.on('error', () => {});
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') this.outputFault = error.code;
    });
  }

  line(...spans: Span[]): void {
    this.write(this.text, spans);
  }

  /** How the work is going. It is no part of the result. */
  aside(text: string): void {
    this.write(process.stderr, [['dim', text]]);
  }

  /** Keeps standard output for `bytes`. All else then goes to standard error. */
  reserveOutput(isText = false): void {
    if (this.asJson)
      throw new InputError('--json and the bytes cannot share standard output. Name a file with -o.');
    if (process.stdout.isTTY && !isText) {
      throw new InputError(
        'Standard output is a terminal, which cannot show these bytes. Redirect it, or name a file with -o.',
      );
    }
    this.text = process.stderr;
  }

  /** Resolves once standard output has taken them. */
  async bytes(piece: Uint8Array): Promise<void> {
    this.reserveOutput(true);
    this.bar?.clear();
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      process.stdout.write(piece, resolve),
    );
    if (error?.code === 'EPIPE') throw new ClosedPipe();
    this.hasSentBytes = true;
    if (error) throw new InputError(`Cannot write to standard output (${error.code}).`);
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

  /** The exit status that the findings so far amount to. */
  get status(): number {
    return assess([...this.told.values()]).status;
  }

  /** Says each finding once, and keeps it for the JSON document. Faults wait for the result, so as to stand last. */
  tell(findings: readonly Finding[]): void {
    for (const found of findings.map(worded)) {
      if (this.told.has(found.message)) continue;
      this.told.set(found.message, found);
      const { severity, message } = found;
      const tone: Tone = severity === 'warning' ? 'yellow' : 'cyan';
      if (severity !== 'fault') this.write(process.stderr, [[tone, `${severity}: `], message]);
      else if (this.hasResult) this.alert(message);
    }
  }

  /**
   * Prints the document, or else has `show` print it for people. Its `findings` are told, and with all earlier ones
   * they become the `warnings` of the JSON.
   */
  result(result: object, show: () => void): void {
    const { findings, ...document } = result as { readonly findings?: readonly Finding[] };
    this.tell(findings ?? []);
    this.hasResult = true;
    const warnings = [...this.told.values()];
    if (this.asJson) this.printJson({ ...document, verdict: findings && assess(warnings).verdict, warnings });
    else show();
    for (const { severity, message } of warnings) if (severity === 'fault') this.alert(message);
  }

  fail(message: string): void {
    if (!this.hasResult) this.result({ error: message }, () => {});
    this.alert(message);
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

  private alert(message: string): void {
    this.write(process.stderr, [['red', 'nandscope: '], message]);
  }

  private printJson(document: object): void {
    this.bar?.clear();
    process.stdout.write(`${JSON.stringify(document, undefined, 2).split('\n').map(harmless).join('\n')}\n`);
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
