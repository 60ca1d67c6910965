import type { ZodType } from 'zod';
import * as OPERATIONS from '../../engine/operations';
import type { AnyOperation, Subject } from '../../engine/operations/operation';
import { data } from '../../engine/options/kinds';
import { required, schemaOf, type Options } from '../../engine/options/option';
import { SCHEMAS } from '../../engine/options/schemas';
import type { OperationName, Params } from '../../protocol';

const dump = required(data(({ count }) => count));

/** How the page names what an operation reads. */
const SUBJECTS: Readonly<Record<Subject, Options>> = {
  workspace: { dump, config: required(data(({ config }) => config)), configFile: data(({ path }) => path) },
  dump: { dump },
  nothing: {},
};

function requestSchema({ reads, options, accepts = () => true }: AnyOperation): ZodType {
  return schemaOf({ ...SUBJECTS[reads], ...options }, SCHEMAS).refine(accepts);
}

export const OPERATION_SCHEMAS = Object.fromEntries(
  Object.entries(OPERATIONS).map(([name, operation]) => [name, requestSchema(operation as AnyOperation)]),
) as { [Name in OperationName]: ZodType<Params<Name>> };
