/** Compiles a layout, once, to everything that the kernel needs, so that no page costs a look-up in it. */
import { assertDecodable, usableCode } from '../../layout/check';
import { keyPeriod, outputPageSize, outputParts, rawPageSize, verdictsPerPage } from '../../layout/layout';
import type { Code, Layout } from '../../layout/model';
import { LIMITS } from '../../limits';
import { memoize } from '../../memoize';
import { parityBits, strength } from '../../codes/codes';
import { degreeOf } from '../../codes/field';
import { hammingAddressBits } from '../../codes/hamming';
import { keyPages } from '../keystream';
import { CODEWORD_WORDS, compileCodeword } from './codeword';
import { Image, records } from './image';
import { movesInSequence, packMoves } from './moves';
import { bchTables, type CodeTables, fieldTables, hammingTables, reedSolomonTables } from './tables';
import { packWindows } from './windows';

/** An image, and the addresses of the records in it that the kernel's entry points take. */
export interface Plan {
  readonly image: Image;
  readonly decoding: number;
  readonly extraction: number;
}

const CODE_KINDS: readonly Code['kind'][] = ['bch', 'rs', 'hamming'];

function tablesOf(layout: Layout, code: Code): CodeTables {
  if (code.kind === 'bch') return bchTables(code, layout.messageOrder);
  return code.kind === 'rs' ? reedSolomonTables(code) : hammingTables(code);
}

function compileCode(image: Image, layout: Layout, code: Code): number {
  const tables = tablesOf(layout, code);
  return image.add(
    records({
      kind: CODE_KINDS.indexOf(code.kind),
      strength: strength(code),
      parityBits: parityBits(code),
      m: code.kind === 'hamming' ? hammingAddressBits(code) : degreeOf(code.poly),
      fieldTables: code.kind === 'hamming' ? 0 : image.add(fieldTables(code.poly)),
      stepTables: image.add(tables.step),
      syndromeTable: image.add(tables.syndromes),
      parityIndexes: image.add(tables.parityIndexes),
      firstRoot: code.kind === 'rs' ? code.firstRoot : 1,
      lowestFirst: Number(code.kind === 'rs' && code.dataOrder === 'lowest-first'),
      packed: Number(code.kind === 'rs' && code.packedData === true),
      bigEndian: Number(code.kind === 'rs' && code.packing === 'big-endian'),
    }),
  );
}

function compileDecoding(image: Image, layout: Layout): number {
  const { scrambler } = layout;
  const pageBytes = rawPageSize(layout.geometry);
  const codeAddress = memoize(
    LIMITS.codesPerLayout,
    (code: Code) => JSON.stringify(code),
    (code) => compileCode(image, layout, code),
  );
  const codes = layout.codewords.map((codeword) => usableCode(layout, codeword));
  const codewords = new Int32Array(verdictsPerPage(layout) * CODEWORD_WORDS);
  codes.forEach((code, i) => {
    if (!code) return;
    codewords.set(
      compileCodeword(image, layout, layout.codewords[i], code, codeAddress(code)),
      i * CODEWORD_WORDS,
    );
  });

  // Without a code, a page counts as erased by its few zero bits. A scrambled page has about four a byte.
  const judgeByZeros = scrambler && !codes.some(Boolean);
  const [blankWindows, blankWindowsEnd] = image.addList(
    packWindows(new Uint8Array(judgeByZeros ? pageBytes : 0).fill(0xff)),
  );
  return image.add(
    records({
      pageBytes,
      codewords: image.add(codewords),
      codewordCount: verdictsPerPage(layout),
      key: scrambler ? image.add(keyPages(scrambler, pageBytes)) : 0,
      descrambleFirst: Number(scrambler?.stage === 'after-ecc'),
      blankWindows,
      blankWindowsEnd,
      blankThreshold: layout.erasedThreshold ?? pageBytes >> 5,
      keyPages: scrambler ? keyPeriod(scrambler) : 1,
    }),
  );
}

function compileExtraction(image: Image, layout: Layout): number {
  const order = layout.messageOrder;
  const [swaps, swapsEnd] = image.addList(Int32Array.from(layout.swaps.flat()));
  const [moves, movesEnd] = image.addList(packMoves(movesInSequence(outputParts(layout)), order, order));
  return image.add(
    records({
      pageBytes: rawPageSize(layout.geometry),
      outputBytes: outputPageSize(layout),
      swaps,
      swapsEnd,
      moves,
      movesEnd,
    }),
  );
}

export function compilePlan(layout: Layout, address: number): Plan {
  assertDecodable(layout);
  const image = new Image(address);
  return {
    image,
    decoding: compileDecoding(image, layout),
    extraction: compileExtraction(image, layout),
  };
}
