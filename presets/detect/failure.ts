/** What a detection says when it has found no code. */
import { samplePages } from '../../core/detect/evidence';
import { pagesOf } from '../../core/detect/geometry';
import { checksumsOf, countChecksums, exportedFrom } from '../../core/detect/score/content';
import { identify } from '../../core/formats/identify';
import { makeLayout, rawPageSize } from '../../core/layout/layout';
import { byteRange } from '../../core/layout/ranges';
import { memoryVolume } from '../../core/volume';
import { LEAST_PAGES, type SampleFacts } from '../../core/detect/blind/views';
import { hasContent, readWindows } from '../../core/detect/sample/windows';
import type { Detection, GeometryGuess } from '../../core/detect/result';
import { LIMITS } from '../../core/limits';
import { countOf } from '../../core/figures';
import type { ByteSource } from '../../core/source';
import { stripCandidates } from './strip';

/** The smallest page. */
const CHUNK = 512;
const USUAL_BLOCK_BYTES = 128 * 1024;
const CHECKED_BLOCKS = 24;

export function describeSearch(presets: boolean, facts?: SampleFacts): string[] {
  const blind = facts !== undefined && facts.pageCount >= LEAST_PAGES;
  const searches = [
    `BCH over GF(2^13) to GF(2^15), with every primitive polynomial, t up to ${LIMITS.bchStrength}, three bit orders and any mask, in clean and in worn codewords. Layouts with spare bytes in odd places got only part of the polynomials.`,
    'Hamming over 128, 256 and 512 bytes, and Reed-Solomon over GF(2^9) and GF(2^10), at any offset.',
    'Where the data looks random, the known scramblers, shift registers and keys that repeat.',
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

/** The main bytes of some written stretches, each from where a usual erase block starts. */
function mainBytesOf(source: ByteSource, guess: GeometryGuess): Uint8Array[] {
  const { pageSize } = guess.geometry;
  const [pages, layout] = [
    pagesOf(source, guess),
    makeLayout(guess.geometry, { user: [byteRange(0, pageSize)] }),
  ];
  const stride = Math.ceil(USUAL_BLOCK_BYTES / pageSize);
  const sample = samplePages(pages, rawPageSize(guess.geometry), { count: CHECKED_BLOCKS });
  const starts = new Set(sample.map(({ index }) => index - (index % stride)));
  return [...starts].map((page) => exportedFrom(pages, layout, page).subarray(0, stride * pageSize));
}

/** Without parity, only the content can tell whether the flips were corrected. */
function judgeContent(source: ByteSource, guess: GeometryGuess): string {
  const again = 'Read the chip again, raw and with its OOB.';
  const blocks = mainBytesOf(source, guess);
  const formats = blocks.map((block) => identify(memoryVolume(block, { pageSize: CHUNK })));
  const tagged = formats.find((format) => format?.needsSpare);
  if (tagged)
    return `It holds ${tagged.name}, whose tags lay in the spare. Without them no page says which file it belongs to. ${again}`;

  const { holding, failing } = countChecksums(blocks.flatMap(checksumsOf));
  if (failing > 0)
    return `Of ${countOf(holding + failing, 'sampled checksum')} in the content, ${failing} fail, so the data has flips or other damage. ${again}`;
  return holding > 0
    ? `The data was already corrected, by the chip or by the reader: all ${holding} sampled checksums in it hold.`
    : 'The data may be already corrected, by the chip or by the reader, but no checksum in it tells.';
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
  if (guess.geometry.oobSize === 0 && facts.plain)
    return [`The spare area seems to be missing. ${judgeContent(source, guess)}`];
  if (facts.idleOob && guess.geometry.oobSize > 0)
    return [
      `The OOB is the same in all written pages, so it holds no parity. ${judgeContent(source, guess)}`,
    ];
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
