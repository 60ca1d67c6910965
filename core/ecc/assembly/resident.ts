/**
 * The tables of the code in use lie at fixed addresses, which spares every look-up an addition. They are
 * copied there whenever they change.
 */
import { Code, CodeKind } from './plan';

const MAX_FIELD_BYTES = 2 << 16;

/** α^i for i below twice the field's order, then as many zeros: see field.ts. */
export const EXP = memory.data(4 * MAX_FIELD_BYTES, 64);
export const LOG = memory.data(MAX_FIELD_BYTES, 64);
/** For each c, the odd y with y² + y = c, or 0. */
export const QUADRATIC = memory.data(MAX_FIELD_BYTES, 64);
/** For each c, some y with y³ + y = c, or 0. */
export const CUBIC = memory.data(MAX_FIELD_BYTES, 64);

export const STEP_TABLE_BYTES = 8 * 256 * 16;
export const STEP_TABLE = memory.data(STEP_TABLE_BYTES, 64);

export let fieldDegree = 0;
export let fieldOrder = 0;

let residentField: usize = 0;
let residentSteps: usize = 0;

/** To be called when a new plan takes the place of the old. */
export function forgetTables(): void {
  residentField = residentSteps = 0;
}

export function useStepTable(table: usize): void {
  if (residentSteps === table) return;
  residentSteps = table;
  memory.copy(STEP_TABLE, table, STEP_TABLE_BYTES);
}

export function useField(code: Code): void {
  if (residentField === code.fieldTables || code.kind === CodeKind.Hamming) return;
  residentField = code.fieldTables;
  fieldDegree = code.m;
  fieldOrder = (1 << code.m) - 1;

  const bytes = (2 << code.m) as usize;
  const expBytes = 4 * (fieldOrder as usize);
  memory.copy(LOG, code.fieldTables, bytes);
  memory.copy(QUADRATIC, code.fieldTables + bytes, bytes);
  memory.copy(CUBIC, code.fieldTables + 2 * bytes, bytes);
  memory.copy(EXP, code.fieldTables + 3 * bytes, expBytes);
  memory.fill(EXP + expBytes, 0, expBytes + 2);
}
