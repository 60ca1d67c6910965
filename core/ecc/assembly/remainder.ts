/**
 * Divides messages by a BCH generator, 8 bytes a step. The remainder's first 8 bytes are XORed with the
 * message's next 8; each resulting byte picks a row of its own table, and the rows are XORed onto the rest of
 * the remainder, moved up. The remainder is kept in the bit order of the message, so bytes go in as stored.
 *
 * A run's last few bytes make a short step: they take the last tables, and zeros take the others.
 */
import { Code, Codeword, Run, VECTOR } from './plan';
import { STEP_TABLE } from './resident';

const TABLE: usize = 256 * VECTOR;

/** The XOR of the eight rows that the bytes of `word` pick, from tables with one vector a row. */
export function lookUp(tables: usize, word: u64): v128 {
  const low = word as u32;
  const high = (word >> 32) as u32;
  const first = v128.xor(
    v128.xor(v128.load(tables + ((low << 4) & 0xff0)), v128.load(tables + ((low >> 4) & 0xff0), TABLE)),
    v128.xor(
      v128.load(tables + ((low >> 12) & 0xff0), 2 * TABLE),
      v128.load(tables + ((low >> 20) & 0xff0), 3 * TABLE),
    ),
  );
  const second = v128.xor(
    v128.xor(
      v128.load(tables + ((high << 4) & 0xff0), 4 * TABLE),
      v128.load(tables + ((high >> 4) & 0xff0), 5 * TABLE),
    ),
    v128.xor(
      v128.load(tables + ((high >> 12) & 0xff0), 6 * TABLE),
      v128.load(tables + ((high >> 20) & 0xff0), 7 * TABLE),
    ),
  );
  return v128.xor(first, second);
}

function residentRows(word: u64): v128 {
  const low = word as u32;
  const high = (word >> 32) as u32;
  const first = v128.xor(
    v128.xor(v128.load((low << 4) & 0xff0, STEP_TABLE), v128.load((low >> 4) & 0xff0, STEP_TABLE + TABLE)),
    v128.xor(
      v128.load((low >> 12) & 0xff0, STEP_TABLE + 2 * TABLE),
      v128.load((low >> 20) & 0xff0, STEP_TABLE + 3 * TABLE),
    ),
  );
  const second = v128.xor(
    v128.xor(
      v128.load((high << 4) & 0xff0, STEP_TABLE + 4 * TABLE),
      v128.load((high >> 4) & 0xff0, STEP_TABLE + 5 * TABLE),
    ),
    v128.xor(
      v128.load((high >> 12) & 0xff0, STEP_TABLE + 6 * TABLE),
      v128.load((high >> 20) & 0xff0, STEP_TABLE + 7 * TABLE),
    ),
  );
  return v128.xor(first, second);
}

function step(remainder: v128, bytes: usize): v128 {
  const rows = residentRows((i64x2.extract_lane(remainder, 0) as u64) ^ load<u64>(bytes));
  return v128.xor(i64x2.shuffle(remainder, i8x16.splat(0), 1, 2), rows);
}

function shortStep(remainder: v128, bytes: usize, count: usize): v128 {
  const word = ((i64x2.extract_lane(remainder, 0) as u64) ^ load<u64>(bytes)) << (64 - 8 * count);
  const places = i8x16.add(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat(count as i8),
  );
  return v128.xor(i8x16.swizzle(remainder, places), residentRows(word));
}

/** For remainders of one vector. Each step waits on the last, so four messages take turns. */
export function divideFour(
  codeword: Codeword,
  remainders: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
): void {
  let remainderA = i8x16.splat(0);
  let remainderB = remainderA;
  let remainderC = remainderA;
  let remainderD = remainderA;
  for (let next = codeword.runs; next < codeword.runsEnd; next += offsetof<Run>()) {
    const run = changetype<Run>(next);
    const rest = run.bytes & 7;
    const end = run.offset + run.bytes - rest;
    for (let at = run.offset; at < end; at += 8) {
      remainderA = step(remainderA, a + at);
      remainderB = step(remainderB, b + at);
      remainderC = step(remainderC, c + at);
      remainderD = step(remainderD, d + at);
    }
    if (rest == 0) continue;
    remainderA = shortStep(remainderA, a + end, rest);
    remainderB = shortStep(remainderB, b + end, rest);
    remainderC = shortStep(remainderC, c + end, rest);
    remainderD = shortStep(remainderD, d + end, rest);
  }
  v128.store(remainders, remainderA);
  v128.store(remainders, remainderB, VECTOR);
  v128.store(remainders, remainderC, 2 * VECTOR);
  v128.store(remainders, remainderD, 3 * VECTOR);
}

/** XORs the eight rows that `word` picks onto the remainder, moved up by 8 bytes. */
function wideStep(remainder: usize, width: usize, table: usize, word: u64): void {
  const low = word as u32;
  const high = (word >> 32) as u32;
  const row0 = table + width * (low & 0xff);
  const row1 = table + width * (0x100 | ((low >> 8) & 0xff));
  const row2 = table + width * (0x200 | ((low >> 16) & 0xff));
  const row3 = table + width * (0x300 | (low >> 24));
  const row4 = table + width * (0x400 | (high & 0xff));
  const row5 = table + width * (0x500 | ((high >> 8) & 0xff));
  const row6 = table + width * (0x600 | ((high >> 16) & 0xff));
  const row7 = table + width * (0x700 | (high >> 24));
  let own = v128.load(remainder);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const next = v128.load(remainder + at, VECTOR);
    const first = v128.xor(
      v128.xor(v128.load(row0 + at), v128.load(row1 + at)),
      v128.xor(v128.load(row2 + at), v128.load(row3 + at)),
    );
    const second = v128.xor(
      v128.xor(v128.load(row4 + at), v128.load(row5 + at)),
      v128.xor(v128.load(row6 + at), v128.load(row7 + at)),
    );
    v128.store(remainder + at, v128.xor(i64x2.shuffle(own, next, 1, 2), v128.xor(first, second)));
    own = next;
  }
}

export function remainderBytes(code: Code): usize {
  return (((code.parityBits + 127) >> 7) as usize) * VECTOR;
}

/** For longer remainders, which stay in memory. It uses the vector after the remainder. */
export function divideWide(codeword: Codeword, code: Code, remainder: usize, message: usize): void {
  const width = remainderBytes(code);
  const table = code.stepTable;
  for (let at: usize = 0; at <= width; at += VECTOR) v128.store(remainder + at, i8x16.splat(0));
  for (let next = codeword.runs; next < codeword.runsEnd; next += offsetof<Run>()) {
    const run = changetype<Run>(next);
    const rest = run.bytes & 7;
    const end = message + run.offset + run.bytes - rest;
    for (let at = message + run.offset; at < end; at += 8) {
      wideStep(remainder, width, table, load<u64>(remainder) ^ load<u64>(at));
    }
    if (rest == 0) continue;
    const word = (load<u64>(remainder) ^ load<u64>(end)) << (64 - 8 * rest);
    // Move back what the step will move up too far.
    for (let at = width; at > 0; at -= 8) store<u64>(remainder + at, load<u64>(remainder + at + rest - 8));
    wideStep(remainder, width, table, word);
    store<u64>(remainder + width, 0);
  }
}
