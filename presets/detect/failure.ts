/** What a detection says when it has found no code. */
import { LEAST_PAGES, type SampleFacts } from '../../core/detect/blind/views';
import { hasContent, readWindows } from '../../core/detect/sample/windows';
import type { Detection, GeometryGuess } from '../../core/detect/result';
import { LIMITS } from '../../core/limits';
import { countOf } from '../../core/figures';
import type { ByteSource } from '../../core/source';
import { stripCandidates } from './strip';

const CHUNK = 512;

export function describeSearch(presets: boolean, facts?: SampleFacts): string[] {
  const blind = facts !== undefined && facts.pageCount >= LEAST_PAGES;
  const searches = [
    `BCH over GF(2^13) to GF(2^15), with every primitive polynomial, t up to ${LIMITS.bchStrength}, three bit orders and any mask, in clean and in worn codewords. Layouts with spare bytes in odd places got only part of the polynomials.`,
    'Hamming over 128, 256 and 512 bytes, and Reed-Solomon over GF(2^10), at any offset.',
    'Where the data looks random, the known scramblers and keys that repeat.',
  ];
  return [
    ...(presets ? ['Every preset, in every mode that fits the page.'] : []),
    ...(blind ? searches : []),
  ];
}

function isBlank(source: ByteSource): boolean {
  return readWindows(source).every(({ bytes }) => {
    let written = 0;
    for (let at = 0; at < bytes.length; at += CHUNK)
      written += Number(hasContent(bytes.subarray(at, at + CHUNK)));
    return written === 0;
  });
}

function explainFailure(source: ByteSource, guess?: GeometryGuess, facts?: SampleFacts): string[] {
  if (!facts?.pageCount && isBlank(source))
    return ['The dump holds only erased or zeroed pages, as far as it was read. They show no code.'];
  if (!guess)
    return [
      "No page size shows in the bytes or fits the file's size. Give the page and OOB sizes from the chip's data sheet.",
    ];
  if (!facts) return [];
  if (facts.pageCount < LEAST_PAGES) {
    return [
      `The dump has only ${countOf(facts.pageCount, 'distinct written page')}. The blind search needs ${LEAST_PAGES}, and does well from 24 on.`,
    ];
  }
  if (guess.geometry.oobSize === 0 && facts.plain) {
    return [
      'The spare area seems to be missing, so the data was probably corrected when it was read. Use the file as it is, or read the chip again with its OOB.',
    ];
  }
  if (facts.idleOob && guess.geometry.oobSize > 0) {
    return [
      'The OOB is the same in all written pages, so it holds no parity. The data looks already corrected, by the chip or by the reader.',
    ];
  }
  return [
    ...(guess.clear
      ? []
      : ['No page structure shows in the bytes. Give the page and OOB sizes if you know them.']),
    ...(facts.plain
      ? []
      : [
          'All sampled data looks random. It may be encrypted, or scrambled with a key that differs from page to page.',
        ]),
  ];
}

export function explain(
  source: ByteSource,
  { frame, facts, triedPresets }: { frame?: GeometryGuess; facts?: SampleFacts; triedPresets: boolean },
): Detection {
  return {
    candidates: frame ? stripCandidates(frame) : [],
    geometry: frame,
    tried: describeSearch(triedPresets, facts),
    notes: explainFailure(source, frame, facts),
  };
}
