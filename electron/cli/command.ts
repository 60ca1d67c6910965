/** A command is an operation, with its help and its display. Its flags follow from the operation's options. */
import type { AnyOperation, Operation, Request, Subject } from '../engine/operations/operation';
import type { Options } from '../engine/options/option';
import type { Session } from './session';

interface Display<Asked, Result, Update> {
  /** One line for the help. */
  readonly summary: string;
  /** What each example does, and its arguments. */
  readonly examples: Readonly<Record<string, string>>;
  /** It starts no workers, so it takes no --threads, and Ctrl-C ends it at once. */
  readonly instant?: boolean;
  /** What it writes is text, which may go to a terminal. */
  readonly writesText?: boolean;
  /** Takes its place under `-o -`, and sends the bytes as they come. Otherwise the output is written whole, and then sent. */
  readonly piped?: Command | 'itself';
  /** Prints the result through `session.terminal`. The exit status follows from the findings told there. */
  show?(result: Result, request: Asked, session: Session): void | Promise<void>;
  showUpdate?(update: Update, request: Asked, session: Session): void | Promise<void>;
}

export interface Command extends Display<object, unknown, unknown> {
  readonly operation: AnyOperation;
}

export function defineCommand<Reads extends Subject, Table extends Options, Result, Update>(
  operation: Operation<Reads, Table, Result, Update>,
  display: NoInfer<Display<Request<Reads, Table>, Result, Update>>,
): Command {
  return { operation, ...display } as Command;
}
