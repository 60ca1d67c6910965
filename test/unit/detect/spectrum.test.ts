import { expect, test } from 'vitest';
import { bitMask } from '../../../core/binary/bits';
import { primitivePolynomials } from '../../../core/codes/field';
import { minimalPolynomial } from '../../../core/detect/bch/root';
import { Difference, spectrumOfDegree } from '../../../core/detect/bch/spectrum';
import { wordOf } from '../../../core/detect/bch/word';
import { computedParity } from '../../../core/detect/sample/draft';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';

const TRIALS = 12;

/** A codeword with a gap in its data, and with spare bytes behind a parity that may end inside a byte. */
function wornPage(random: Random, code, parityBits: number, flips: number) {
  const message = [byteRange(3, 200), byteRange(202, 517), byteRange(800, 808)];
  const parity = [{ start: 8 * 600, end: 8 * 600 + parityBits }];
  const page = random.bytes(1000);
  page.set(computedParity({ code, message, parity }, page), 600);
  for (const place of random.shuffled([...Array(8 * 190).keys()]).slice(0, flips))
    page[(place >> 3) + 3] ^= bitMask(place);
  return { difference: new Difference(page, new Uint8Array(1000)), word: wordOf([...message, ...parity]) };
}

test.for([13, 14, 15])('one spectrum shows the polynomial of a worn codeword over GF(2^%i)', (m) => {
  const [random, spectrum] = [new Random(m), spectrumOfDegree(m)];
  let sifted = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const code = { kind: 'bch', t: 4 + random.below(50), poly: random.pick(primitivePolynomials(m)) };
    const flips = trial === 0 ? 0 : random.below(code.t - 1);
    const { difference, word } = wornPage(random, code, m * code.t, flips);
    const step = spectrum.steps.find((each) => minimalPolynomial(spectrum.field, each) === code.poly);
    spectrum.load(difference, word, code.t);

    const { coefficients, isConfirmed } = spectrum.locator(step, code.t);
    expect([coefficients.length - 1, isConfirmed]).toEqual([flips, true]);
    expect(spectrum.exactSteps().includes(step)).toBe(flips === 0);
    sifted += Number(spectrum.sift(code.t).includes(step));
  }
  // A zero that turns up by chance loses a word now and then.
  expect(sifted).toBeGreaterThanOrEqual(TRIALS - 2);
});

test('noise passes under no polynomial', () => {
  const spectrum = spectrumOfDegree(14);
  const [a, b] = [1, 2].map((seed) => new Random(seed).bytes(1100));
  spectrum.load(new Difference(a, b), wordOf([byteRange(0, 1100)]), 24);
  expect(spectrum.sift(24)).toEqual([]);
});
