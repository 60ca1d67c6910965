/** An operation is one thing that nandscope can do. Each front end gathers its options, and shows its result. */
import type { Options, Values, WindowValues } from '../options/option';
import type { ConfigInput } from '../requests';
import type { Dump } from '../source';
import type { Context } from '../context';
import type { Workspace } from '../workspace/types';

/** What a front end opens for an operation. One that reads `nothing` opens what it needs itself. */
interface Subjects {
  readonly workspace: Workspace;
  readonly dump: { readonly dump: Dump };
  readonly nothing: unknown;
}

export type Subject = keyof Subjects;

/** What was opened for an operation, and the values of its options. */
export type Request<Reads extends Subject, Table> = Subjects[Reads] &
  Values<Table> &
  Pick<ConfigInput, 'openFiles'>;

export interface Operation<Reads extends Subject, Table extends Options, Result, Update = never> {
  readonly reads: Reads;
  readonly options: Table;
  /** A limit on the window's requests that no one option's schema can state. */
  accepts?(values: WindowValues<Table>): boolean;
  /**
   * Rejects with InputError for bad input or a failing disk, and with its signal's reason when it is cancelled.
   * The result is plain data. Import large code inside, since the window loads every operation at its start.
   */
  run(request: Request<Reads, Table>, context: Context<Update>): Promise<Result>;
  /** The pages among what it wrote, which the window may then open in a browser. */
  reports?(result: Result): readonly string[];
  /** The files that a file of the user's choice names, which the window may then read too. */
  leadsTo?(result: Result): readonly string[];
}

/** For code that serves every operation alike. */
export interface AnyOperation {
  readonly reads: Subject;
  readonly options: Options;
  accepts?(values: object): boolean;
  run(request: object, context: Context<unknown>): Promise<unknown>;
  reports?(result: unknown): readonly string[];
  leadsTo?(result: unknown): readonly string[];
}

export function defineOperation<Reads extends Subject, Table extends Options, Result, Update = never>(
  operation: Operation<Reads, Table, Result, Update>,
): Operation<Reads, Table, Result, Update> {
  return operation;
}
