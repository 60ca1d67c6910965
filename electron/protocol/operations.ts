/** The requests that follow from the engine's table of operations. Only its types are imported. */
import type { Config } from '../../core/layout/model';
import type * as Table from '../engine/operations';
import type { Operation } from '../engine/operations/operation';
import type { WindowValues } from '../engine/options/option';

export type OperationName = keyof typeof Table;

/** How the page names what an operation reads. */
interface Subjects {
  /** `configFile` is given only while the config is just what that file holds. */
  readonly workspace: { readonly dump: number; readonly config: Config; readonly configFile?: string };
  readonly dump: { readonly dump: number };
  readonly nothing: unknown;
}

export type OperationRequests = {
  [Name in OperationName]: (typeof Table)[Name] extends Operation<
    infer Reads,
    infer Options,
    infer Result,
    infer Update
  >
    ? { params: Subjects[Reads] & WindowValues<Options>; reply: Result; update: Update }
    : never;
};
