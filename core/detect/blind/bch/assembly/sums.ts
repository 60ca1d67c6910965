/**
 * The prefix sums Σ bₖ·β⁻ᵏ of four differences of pages. A place holds them in four 16-bit lanes, so that one XOR
 * gives all of a run's values.
 */
import { exp, log, order, reduce, scale } from './field';
import { EIGHT_BYTES, MASK_BITS, Program } from './program';

/** For each of eight bytes in a row, what each of its values adds. */
const SLICES = memory.data(8 * 512, 16);
const BYTE_LOGS = memory.data(512, 16);

/** β = α^rootStep. */
let rootStep = 0;
let inverseStep = 0;

export function logOfPower(exponent: i32): i32 {
  return reduce(reduce(exponent) * rootStep);
}

/** The power of β that has this logarithm. */
export function shiftOf(logarithm: i32): i32 {
  return reduce(logarithm * inverseStep);
}

export function useRoot(step: i32, inverse: i32): void {
  rootStep = step;
  inverseStep = inverse;
  for (let slice = 0; slice < 8; slice++) {
    const table = SLICES + 512 * slice;
    for (let bit = 0, size: usize = 2; bit < 8; bit++, size <<= 1) {
      const power = exp(logOfPower(order - (8 * slice + 7 - bit)));
      if (size < 16) {
        for (let at = table; at < table + size; at += 2) store<u16>(at + size, load<u16>(at) ^ power);
      } else {
        const powers = i16x8.splat(power as i16);
        for (let at = table; at < table + size; at += 16)
          v128.store(at + size, v128.xor(v128.load(at), powers));
      }
    }
  }
  for (let at: usize = 0; at < 512; at += 2) store<u16>(at, log(load<u16>(at, SLICES)), BYTE_LOGS);
}

function sumOfFour(bytes: u32, slices: usize): i32 {
  return (
    load<u16>(slices + ((bytes & 0xff) << 1)) ^
    load<u16>(slices + 512 + ((bytes >> 7) & 0x1fe)) ^
    load<u16>(slices + 1024 + ((bytes >> 15) & 0x1fe)) ^
    load<u16>(slices + 1536 + ((bytes >> 23) & 0x1fe))
  );
}

function sumOfEight(bytes: u64, logWeight: i32): i32 {
  return scale(sumOfFour(bytes as u32, SLICES) ^ sumOfFour((bytes >> 32) as u32, SLICES + 2048), logWeight);
}

function sumOfByte(byte: i32, logWeight: i32): i32 {
  return exp((load<u16>(byte << 1, BYTE_LOGS) as i32) + logWeight);
}

export function sumUp(program: Program, reference: usize, a: usize, b: usize, c: usize, d: usize): void {
  const byteStep = logOfPower(order - 8);
  const allSums = program.sums;
  const logs = program.logs;
  let sums: u64 = 0;
  for (let at = program.steps, end = program.stepsEnd, place: usize = 0; at < end; at += 4, place++) {
    const offset = load<i32>(at) >> MASK_BITS;
    const mask = load<i32>(at) & ((1 << MASK_BITS) - 1);
    const logWeight = reduce(reduce(offset) * byteStep);
    if (mask === EIGHT_BYTES) {
      const bytes = load<u64>(reference + offset);
      sums ^= inLanes(
        sumOfEight(bytes ^ load<u64>(a + offset), logWeight),
        sumOfEight(bytes ^ load<u64>(b + offset), logWeight),
        sumOfEight(bytes ^ load<u64>(c + offset), logWeight),
        sumOfEight(bytes ^ load<u64>(d + offset), logWeight),
      );
    } else {
      const byte: i32 = load<u8>(reference + offset);
      sums ^= inLanes(
        sumOfByte((byte ^ load<u8>(a + offset)) & mask, logWeight),
        sumOfByte((byte ^ load<u8>(b + offset)) & mask, logWeight),
        sumOfByte((byte ^ load<u8>(c + offset)) & mask, logWeight),
        sumOfByte((byte ^ load<u8>(d + offset)) & mask, logWeight),
      );
    }
    store<u64>(allSums + (place << 3), sums);
    store<u16>(logs + (place << 1), log(lane(sums, 0)));
  }
}

/** The first sum at a place, times a factor. */
export function scaledFirstAt(logs: usize, place: i32, logFactor: i32): i32 {
  return exp((load<u16>(logs + (place << 1)) as i32) + logFactor);
}

function inLanes(first: i32, second: i32, third: i32, fourth: i32): u64 {
  return ((first | (second << 16)) as u32 as u64) | (((third | (fourth << 16)) as u64) << 32);
}

export function sumsAt(sums: usize, place: i32): u64 {
  return load<u64>(sums + (place << 3));
}

export function valuesOf(sums: usize, from: i32, to: i32): u64 {
  return sumsAt(sums, from) ^ sumsAt(sums, to);
}

export function lane(values: u64, index: i32): i32 {
  return ((values >> (16 * index)) as i32) & 0xffff;
}

/** Whether the reference and the next two pages all have different values. */
export function differsInEach(values: u64): bool {
  return lane(values, 0) !== 0 && lane(values, 1) !== 0 && lane(values, 0) !== lane(values, 1);
}

export function scaleLanes(values: u64, logFactor: i32): u64 {
  return inLanes(
    scale(lane(values, 0), logFactor),
    scale(lane(values, 1), logFactor),
    scale(lane(values, 2), logFactor),
    scale(lane(values, 3), logFactor),
  );
}
