/**
 * The kernel's oracle: the textbook decoders, a bit at a time, with a full search for the locator's roots.
 * It shares no table and no step with the kernel or the encoder.
 */
import { verdict } from '../../../core/ecc/verdict';
import { plainField } from './plain-field';

const BIT_ORDERS = {
  msb: [7, 6, 5, 4, 3, 2, 1, 0],
  lsb: [0, 1, 2, 3, 4, 5, 6, 7],
  nibble: [3, 2, 1, 0, 7, 6, 5, 4],
};

const range = (count) => Array.from({ length: count }, (_, i) => i);

const strength = (code) => code.t ?? 1;

/** A BCH generator's roots are α^1 to α^2t and all their repeated squares, and it has a bit for each. */
function parityBits(code) {
  if (code.kind === 'hamming') return code.bits.length;
  const field = plainField(code.poly);
  if (code.kind === 'rs') return 8 * Math.ceil((2 * code.t * field.m) / 8);
  const roots = new Set(range(2 * code.t).map((j) => field.power(j + 1)));
  for (const root of roots) roots.add(field.multiply(root, root));
  return roots.size;
}

/** Each bit of a list of ranges: its address in the page, or its value if it is a constant. */
export function cellsOf(parts, order) {
  return parts.flatMap((part) =>
    'fill' in part
      ? range(part.bytes * 8).map((i) => ({ constant: (part.fill >> BIT_ORDERS[order][i % 8]) & 1 }))
      : range(part.end - part.start).map((i) => {
          const bit = part.start + i;
          return { address: bit - (bit % 8) + BIT_ORDERS[order][bit % 8] };
        }),
  );
}

const read = (page, cell) => cell.constant ?? (page[cell.address >> 3] >> (cell.address % 8)) & 1;

export function flip(page, { address }) {
  page[address >> 3] ^= 1 << (address % 8);
}

function evaluate(field, highestFirst, x) {
  return highestFirst.reduce((sum, coefficient) => field.multiply(sum, x) ^ coefficient, 0);
}

function berlekampMassey(field, syndromes) {
  let [locator, earlier, length, earlierMiss] = [[1], [1], 0, 1];
  syndromes.forEach((_, at) => {
    earlier = [0, ...earlier];
    const miss = locator.reduce((sum, c, i) => sum ^ field.multiply(c, syndromes[at - i] ?? 0), 0);
    if (miss === 0) return;
    const scale = field.divide(miss, earlierMiss);
    const next = range(Math.max(locator.length, earlier.length)).map(
      (i) => (locator[i] ?? 0) ^ field.multiply(scale, earlier[i] ?? 0),
    );
    if (2 * length <= at) [earlier, earlierMiss, length] = [locator, miss, at + 1 - length];
    locator = next;
  });
  return range(length + 1).map((i) => locator[i] ?? 0);
}

/** The degrees at which errors lie, or undefined. */
function errorDegrees(field, syndromes, wordLength) {
  const locator = berlekampMassey(field, syndromes);
  const degrees = range(wordLength).filter((degree) => evaluate(field, locator, field.power(degree)) === 0);
  return degrees.length === locator.length - 1 && 2 * degrees.length <= syndromes.length
    ? degrees
    : undefined;
}

function bchErrors(code, bits) {
  const field = plainField(code.poly);
  const syndromes = range(2 * code.t).map((j) => evaluate(field, bits, field.power(j + 1)));
  return errorDegrees(field, syndromes, bits.length)?.map((degree) => bits.length - 1 - degree);
}

/** Solves Σ value_i · X_i^(firstRoot + j) = S_j by elimination. */
function errorValues(field, code, degrees, syndromes) {
  const rows = degrees.map((_, j) => [
    ...degrees.map((e) => field.power(e * (code.firstRoot + j))),
    syndromes[j],
  ]);
  for (const i of range(rows.length)) {
    rows[i] = rows[i].map((value) => field.divide(value, rows[i][i]));
    for (const j of range(rows.length).filter((j) => j !== i)) {
      rows[j] = rows[j].map((value, k) => value ^ field.multiply(rows[j][i], rows[i][k]));
    }
  }
  return rows.map((row) => row.at(-1));
}

function reedSolomonErrors(code, bits, messageBits) {
  const field = plainField(code.poly);
  // Each symbol as the places of its bits, lowest first.
  const packed = (slot) =>
    range(field.m).map((bit) => {
      const n = slot * field.m + bit;
      return code.packing === 'little-endian' ? n - (n % 8) + 7 - (n % 8) : (slot + 1) * field.m - 1 - bit;
    });
  const slots = range(2 * code.t).map((slot) => packed(slot).map((place) => messageBits + place));
  const bytes = code.packedData
    ? range(Math.ceil(messageBits / field.m)).map((slot) =>
        packed(slot).map((place) => (place < messageBits ? place : undefined)),
      )
    : range(messageBits / 8).map((byte) => range(8).map((bit) => 8 * byte + 7 - bit));
  const symbols = [
    ...(code.slotOrder === 'lowest-first' ? slots : slots.reverse()),
    ...(code.dataOrder === 'lowest-first' ? bytes : bytes.reverse()),
  ];
  const word = symbols
    .map((places) => places.reduce((sum, place, bit) => sum | (bits[place] << bit), 0))
    .reverse();
  const syndromes = range(2 * code.t).map((j) => evaluate(field, word, field.power(code.firstRoot + j)));
  const degrees = errorDegrees(field, syndromes, word.length);
  if (!degrees) return undefined;
  const values = errorValues(field, code, degrees, syndromes);
  if (degrees.some((degree, i) => values[i] >> symbols[degree].length)) return undefined;
  const places = degrees.flatMap((degree, i) => symbols[degree].filter((_, bit) => (values[i] >> bit) & 1));
  return places.includes(undefined) ? undefined : places;
}

function hammingErrors(code, bits, messageBits) {
  const covers = (name, place) => (((place ^ 7) >> Number(name.slice(1))) & 1) === Number(name[0] === 's');
  const checks = code.bits.flatMap((name, i) => (name === '-' ? [] : [{ name, place: messageBits + i }]));
  const upset = checks.filter(({ name, place }) =>
    range(messageBits).reduce((sum, i) => (covers(name, i) ? sum ^ bits[i] : sum), bits[place]),
  );
  if (upset.length <= 1) return upset.map(({ place }) => place);
  const place = range(messageBits).find((i) =>
    checks.every((check) => covers(check.name, i) === upset.includes(check)),
  );
  return place === undefined ? undefined : [place];
}

const FIND_ERRORS = { bch: bchErrors, rs: reedSolomonErrors, hamming: hammingErrors };

function decodeCodeword(layout, codeword, page) {
  const code = codeword.code ?? layout.code;
  const message = cellsOf(codeword.message, layout.messageOrder);
  const painted = cellsOf(codeword.parity, layout.parityOrder);
  const zeros = [...message, ...painted].filter((cell) => 'address' in cell && read(page, cell) === 0);
  function erase() {
    zeros.forEach((cell) => flip(page, cell));
    return verdict('erased', zeros.length);
  }
  if (zeros.length <= (layout.erasedThreshold ?? strength(code))) return erase();

  // Under the erased mask, a word is valid if its difference from the erased word is.
  const fromErased = layout.parityMask === 'erased';
  const mask = Array.isArray(layout.parityMask) ? layout.parityMask : [];
  const messageBit = (cell) =>
    fromErased
      ? 'address' in cell
        ? read(page, cell) ^ 1
        : 0
      : read(page, cell) ^ Number(layout.invertMessage);
  const parityBit = (i) => {
    if (i >= painted.length) return 0;
    const maskBit = ((mask[i >> 3] ?? 0) >> BIT_ORDERS[layout.parityOrder][i % 8]) & 1;
    return read(page, painted[i]) ^ (fromErased ? 1 : maskBit ^ Number(layout.invertParity));
  };
  const bits = [
    ...message.map(messageBit),
    ...range(parityBits(code)).map((i) => parityBit(layout.parityShift + i)),
  ];
  const cells = [...message, ...painted.slice(layout.parityShift)];
  const wrong = FIND_ERRORS[code.kind](code, bits, message.length)?.flatMap((place) => cells[place] ?? []);
  const fails = !wrong || wrong.some((cell) => 'constant' in cell);
  const isWorn = layout.erasedThreshold === undefined && zeros.length <= 2 * strength(code);
  if (isWorn && (fails || wrong.length >= strength(code))) return erase();
  if (fails) return verdict('uncorrectable');
  wrong.forEach((cell) => flip(page, cell));
  return wrong.length === 0 ? verdict('clean') : verdict('corrected', wrong.length);
}

/** Corrects one unscrambled page in place. */
export function plainDecode(layout, page) {
  return layout.codewords.map((codeword) => decodeCodeword(layout, codeword, page));
}
