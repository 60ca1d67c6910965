/**
 * The tables of the code in use lie at fixed addresses, which spares every look-up an addition. They are
 * copied there when the code changes, which for most layouts is once.
 */
import { Code, CodeKind, VECTOR } from './plan';

const MAX_FIELD_BYTES = 2 << 16;

/** α^i for i below twice the field's order, then as many zeros: see field.ts. */
export const EXP = memory.data(4 * MAX_FIELD_BYTES, 64);
export const LOG = memory.data(MAX_FIELD_BYTES, 64);
/** For each c, the odd y with y² + y = c, or 0. */
export const QUADRATIC = memory.data(MAX_FIELD_BYTES, 64);
/** For each c, some y with y³ + y = c, or 0. */
export const CUBIC = memory.data(MAX_FIELD_BYTES, 64);

export const STEP_TABLE_BYTES = 8 * 256 * 16;
/** The step table of a BCH code whose remainder fits one vector. */
export const STEP_TABLE = memory.data(STEP_TABLE_BYTES, 64);

export let fieldDegree = 0;
export let fieldOrder = 0;

let resident: usize = 0;

/** To be called when a new plan takes the place of the old. */
export function forgetCode(): void {
  resident = 0;
}

export function makeResident(code: Code): void {
  if (resident == changetype<usize>(code) || code.kind == CodeKind.Hamming) return;
  resident = changetype<usize>(code);
  fieldDegree = code.m;
  fieldOrder = (1 << code.m) - 1;

  const bytes = (2 << code.m) as usize;
  const expBytes = 4 * (fieldOrder as usize);
  memory.copy(LOG, code.fieldTables, bytes);
  memory.copy(QUADRATIC, code.fieldTables + bytes, bytes);
  memory.copy(CUBIC, code.fieldTables + 2 * bytes, bytes);
  memory.copy(EXP, code.fieldTables + 3 * bytes, expBytes);
  memory.fill(EXP + expBytes, 0, expBytes + 2);
  if (code.kind == CodeKind.Bch && code.parityBits <= 8 * (VECTOR as i32)) {
    memory.copy(STEP_TABLE, code.stepTable, STEP_TABLE_BYTES);
  }
}
