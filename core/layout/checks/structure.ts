/** The faults that keep a layout from being decoded at all: numbers out of bounds, and values that cannot go together. */
import { LIMITS } from '../../limits';
import { appendingSpare, keyPeriod, outputPageSize, rawPageSize } from '../layout';
import { GEOMETRY, LAYOUT, type Layout } from '../model';
import { bitLength, isByteAligned } from '../ranges';
import { boundsFaults } from './bounds';
import { codeFaults } from './code';
import { codewordOf, firstRepeated, isWithin, outOfBounds, type Fault, type Problem } from './problem';

function* atMost(path: Fault['path'], label: string, value: number, most: number): Generator<Fault> {
  if (value > most) yield { path, message: outOfBounds(label, value, 0, most) };
}

const under = (steps: Fault['path'], faults: Fault[]) =>
  faults.map(({ path, message }) => ({ path: [...steps, ...path], message }));

function checkGeometry({ geometry }: Layout): Iterable<Fault> {
  const faults = under(['geometry'], boundsFaults(GEOMETRY, geometry));
  if (faults.length > 0) return faults;
  return atMost(
    ['geometry', 'oobSize'],
    'OOB size',
    geometry.oobSize,
    LIMITS.rawPageSize - geometry.pageSize,
  );
}

function* checkCodes({ code, codewords }: Layout): Generator<Fault> {
  const codes = new Set(codewords.map((codeword) => JSON.stringify(codeword.code ?? code)));
  yield* atMost(['codewords'], 'number of different codes', codes.size, LIMITS.codesPerLayout);
  if (code) yield* under(['code'], codeFaults(code));
  for (const [index, { code: own }] of codewords.entries()) {
    if (own) yield* under(['codewords', index, 'code'], codeFaults(own));
  }
}

function* checkScrambler({ scrambler, geometry }: Layout): Generator<Fault> {
  if (!scrambler) return;
  const fault = (message: string, ...path: string[]) => ({ path: ['scrambler', ...path], message });
  const { key, streams, exempt } = scrambler;
  const size = rawPageSize(geometry);
  if (
    key.kind === 'table' &&
    !(isWithin(key.rowLength, 1, key.bytes.length) && key.bytes.length % key.rowLength === 0)
  ) {
    yield fault(
      `The key has ${key.bytes.length} bytes, which is not whole rows of ${key.rowLength}.`,
      'key',
      'rowLength',
    );
  } else if (keyPeriod(scrambler) * size > LIMITS.scramblerKeyBytes) {
    const most = Math.floor(LIMITS.scramblerKeyBytes / size);
    yield fault(`The key repeats after ${keyPeriod(scrambler)} pages; the limit is ${most}.`);
  }
  if (![...streams.flat(), ...exempt].every(isByteAligned)) {
    yield fault("The scrambler's ranges must be whole bytes.", 'streams');
  }
  if (bitLength(streams.flat()) > size * 8) {
    yield fault("The scrambler's streams cover more bytes than the page has.", 'streams');
  }
}

function* checkCombinations(layout: Layout): Generator<Fault> {
  yield* checkCodes(layout);
  yield* checkScrambler(layout);
  const name = firstRepeated(layout.spareFields);
  if (name !== undefined) yield { path: ['spareFields'], message: `Two spare fields are named "${name}".` };
  yield* atMost(
    ['user'],
    'number of bytes that a page exports',
    outputPageSize(appendingSpare(layout)),
    LIMITS.outputPageSize,
  );
}

const checkBounds = (layout: Layout) => boundsFaults(LAYOUT, layout, layout.geometry);

function asProblem(fault: Fault): Problem {
  const index = codewordOf(fault);
  const owner = index === undefined ? '' : `Codeword ${index + 1}: `;
  return { severity: 'error', path: fault.path, message: owner + fault.message };
}

export function structuralErrors(layout: Layout): Problem[] {
  // Each stage relies on those before it having passed.
  for (const stage of [checkGeometry, checkBounds, checkCombinations]) {
    const faults = [...stage(layout)];
    if (faults.length > 0) return faults.map(asProblem);
  }
  return [];
}
