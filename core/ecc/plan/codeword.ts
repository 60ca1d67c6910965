/** Compiles one codeword to the record that the kernel follows. */
import { rawPageSize } from '../../layout/layout';
import type { BitOrder, Code, Codeword, Layout } from '../../layout/model';
import { bitLength, isByteAligned, isFill, sliceStream, storedRanges } from '../../layout/ranges';
import { ADDRESS_FLIP, copyBits } from '../../binary/bits';
import { codewordMask } from '../codeword-mask';
import { parityBits, strength } from '../../codes/codes';
import { storedParityOf } from '../stored-parity';
import { type Image, records } from './image';
import { movesInSequence, packMoves } from './moves';
import { reedSolomonScale } from './tables';
import { packWindows } from './windows';

export const CODEWORD_WORDS = 16;

/** In place of an address flip: parity that the shift pushed out, and constant message bytes. */
const LOST = -1;
const CONSTANT = -2;

/** BCH works on bytes as they are stored; the other codes want the first bit on top. */
function workingOrder(layout: Layout, code: Code): BitOrder {
  return code.kind === 'bch' ? layout.messageOrder : 'msb';
}

/** Whole stored bytes under BCH are read where they lie. Any other message is gathered first. */
function messageAccess(layout: Layout, { message }: Codeword, code: Code) {
  const ranges = storedRanges(message);
  if (code.kind === 'bch' && ranges.length === message.length && ranges.every(isByteAligned)) {
    const runs = ranges.map(({ start, end }) => ({ offset: start / 8, bytes: (end - start) / 8 }));
    return { moves: new Uint8Array(), gatheredBytes: 0, runs };
  }
  const bits = bitLength(message);
  const gatheredBytes = 8 * Math.ceil(bits / 64);
  // Zeros change no polynomial if they come first, and no Hamming parity if they come last.
  const firstBit = code.kind === 'hamming' ? 0 : 8 * gatheredBytes - bits;
  const moves = movesInSequence(
    message.map((part) => (isFill(part) ? part.bytes : part)),
    firstBit,
  );
  return {
    moves: packMoves(moves, layout.messageOrder, workingOrder(layout, code)),
    gatheredBytes,
    runs: [{ offset: 0, bytes: gatheredBytes }],
  };
}

function parityConstant(layout: Layout, codeword: Codeword, code: Code): Uint8Array {
  const stream = storedParityOf(layout, codeword, code)(new Uint8Array(rawPageSize(layout.geometry)));
  const constant = new Uint8Array(16 * Math.ceil(parityBits(code) / 128));
  copyBits(
    { bytes: stream, bit: layout.parityShift, order: 'msb' },
    { bytes: constant, bit: 0, order: workingOrder(layout, code) },
    parityBits(code),
  );
  return constant;
}

function segments(layout: Layout, message: Codeword['message'], parity: Codeword['parity']): Int32Array {
  let streamEnd = 0;
  const segment = (part: Codeword['message'][number], order: BitOrder) => {
    const toPage = isFill(part) ? 0 : part.start - streamEnd;
    streamEnd += bitLength([part]);
    return { streamEnd, toPage, addressFlip: isFill(part) ? CONSTANT : ADDRESS_FLIP[order] };
  };
  return records(
    ...message.map((part) => segment(part, layout.messageOrder)),
    ...parity.map((range) => segment(range, layout.parityOrder)),
    { streamEnd: 2 ** 31 - 1, toPage: 0, addressFlip: LOST },
  );
}

export function compileCodeword(
  image: Image,
  layout: Layout,
  codeword: Codeword,
  code: Code,
  codeAddress: number,
): Int32Array {
  const messageBits = bitLength(codeword.message);
  const parity = sliceStream(codeword.parity, layout.parityShift, layout.parityShift + parityBits(code));
  const access = messageAccess(layout, codeword, code);
  const [windows, windowsEnd] = image.addList(
    packWindows(codewordMask(layout, codeword, layout.erasedIgnores)),
  );
  const [gather, gatherEnd] = image.addList(access.moves);
  const [runs, runsEnd] = image.addList(records(...access.runs));
  const [parityMoves, parityMovesEnd] = image.addList(
    packMoves(movesInSequence(parity), layout.parityOrder, workingOrder(layout, code)),
  );
  return records({
    code: codeAddress,
    windows,
    windowsEnd,
    erasedThreshold: layout.erasedThreshold ?? strength(code),
    // Valid words differ in more than 2t bits, and written parity is about half zeros.
    wornThreshold: layout.erasedThreshold ?? 2 * strength(code),
    messageBits,
    gather,
    gatherEnd,
    gatheredBytes: access.gatheredBytes,
    runs,
    runsEnd,
    parityConstant: image.add(parityConstant(layout, codeword, code)),
    parityMoves,
    parityMovesEnd,
    segments: image.add(segments(layout, codeword.message, parity)),
    syndromeScale: code.kind === 'rs' ? image.add(reedSolomonScale(code, messageBits / 8)) : 0,
  });
}
