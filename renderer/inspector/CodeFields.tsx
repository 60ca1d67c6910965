import { COMMON_POLYNOMIALS } from '../../core/detect/polynomials';
import { describeCode, parityBits } from '../../core/codes/codes';
import { defaultPolynomial, degreeOf, MAX_FIELD_DEGREE } from '../../core/codes/field';
import { codeFault } from '../../core/layout/checks/code';
import { smallestField, suggestCode } from '../../core/layout/edits/suggest-code';
import type {
  BchCode,
  Code,
  Codeword,
  HammingBit,
  HammingCode,
  ParityMask,
  ReedSolomonCode,
} from '../../core/layout/model';
import { bitLength } from '../../core/layout/ranges';
import { LIMITS } from '../../core/limits';
import { NAMED_CODES, nameOfCode } from '../../presets/codes';
import { formatLength } from '../paint/rangeText';
import { Field, NumberField, type Option, Select } from '../ui';
import { formatHex } from '../ui/format';
import { type Notation, NumberRow, SelectRow, TextRow } from './fields';

type Kind = Code['kind'] | 'none';

const ENDS: Option<ReedSolomonCode['dataOrder']>[] = [
  { value: 'highest-first', label: 'Highest degree first' },
  { value: 'lowest-first', label: 'Lowest degree first' },
];

const DATA_SYMBOLS: Option<string>[] = [
  { value: 'bytes', label: 'A byte each' },
  { value: 'packed', label: 'Packed like the parity' },
];

const PACKINGS: Option<ReedSolomonCode['packing']>[] = [
  { value: 'little-endian', label: 'Little-endian' },
  { value: 'big-endian', label: 'Big-endian' },
];

const SECTOR_BITS = 512 * 8;
const USUAL_PARITY_BITS = 13 * 8;

interface CodeFieldsProps<Kind extends Code | undefined> {
  code: Kind;
  /** The codeword whose lengths the suggestions go by. */
  codeword?: Codeword;
  /** A named code comes with the mask that it is stored under. */
  onChange: (code: Code | undefined, mask?: ParityMask) => void;
}

const messageBitsOf = (codeword?: Codeword) => bitLength(codeword?.message ?? []) || SECTOR_BITS;

export function CodeFields({
  label,
  noneLabel,
  ...props
}: CodeFieldsProps<Code | undefined> & { label: string; noneLabel: string }) {
  const { code, codeword, onChange } = props;
  const kinds: Option<Kind>[] = [
    { value: 'none', label: noneLabel },
    { value: 'bch', label: 'BCH' },
    { value: 'rs', label: 'Reed-Solomon' },
    { value: 'hamming', label: 'Hamming' },
  ];

  function chooseKind(kind: Kind) {
    if (kind === 'none') return onChange(undefined);
    const messageBits = messageBitsOf(codeword);
    const named = NAMED_CODES.filter((each) => each.code.kind === kind);
    const fitting =
      named.find(({ code: each }) => each.kind !== 'hamming' || each.step * 8 >= messageBits) ?? named.at(0);
    if (fitting) return onChange(fitting.code, fitting.parityMask);
    const paintedBits = bitLength(codeword?.parity ?? []) || USUAL_PARITY_BITS;
    const choice = suggestCode(messageBits, paintedBits) ?? suggestCode(SECTOR_BITS, paintedBits);
    onChange(choice?.code, code && choice?.parityMask);
  }

  return (
    <>
      <SelectRow label={label} value={code?.kind ?? 'none'} options={kinds} onChange={chooseKind} />
      {code && code.kind !== 'bch' && <NamedCodeRow {...props} code={code} />}
      {code && code.kind !== 'hamming' && <AlgebraicFields {...props} code={code} />}
      {code?.kind === 'rs' && <ReedSolomonFields {...props} code={code} />}
      {code?.kind === 'hamming' && <HammingFields {...props} code={code} />}
    </>
  );
}

function NamedCodeRow({ code, onChange }: CodeFieldsProps<Code>) {
  const named = NAMED_CODES.filter((each) => each.code.kind === code.kind);
  const current = nameOfCode(code) ?? '';
  const options = [
    ...(current ? [] : [{ value: '', label: 'Custom' }]),
    ...named.map(({ name }) => ({ value: name, label: name })),
  ];
  function choose(name: string) {
    const choice = named.find((each) => each.name === name);
    if (choice) onChange(choice.code, choice.parityMask);
  }
  return <SelectRow label="Variant" value={current} options={options} onChange={choose} />;
}

function AlgebraicFields({ code, codeword, onChange }: CodeFieldsProps<BchCode | ReedSolomonCode>) {
  const messageBits = messageBitsOf(codeword);
  const symbols =
    code.kind === 'bch' ? messageBits + bitLength(codeword?.parity ?? []) : messageBits / 8 + 2 * code.t;
  const smallest = Math.min(MAX_FIELD_DEGREE, smallestField(symbols));
  const usual = [smallest, smallest + 1, smallest + 2]
    .filter((m) => m <= MAX_FIELD_DEGREE)
    .flatMap((m) => [defaultPolynomial(m), ...COMMON_POLYNOMIALS.filter((poly) => degreeOf(poly) === m)]);
  const option = (poly: number) => ({ value: poly, label: `m=${degreeOf(poly)}\u2003${formatHex(poly)}` });
  const needs = !codeFault(code) && `${describeCode(code)} takes ${formatLength(parityBits(code))} of parity`;

  return (
    <>
      <NumberRow
        label="Strength t"
        live
        hint={needs}
        value={code.t}
        min={1}
        max={code.kind === 'bch' ? LIMITS.bchStrength : LIMITS.reedSolomonStrength}
        onChange={(t) => onChange({ ...code, t })}
      />
      <div className="polynomial-row">
        <Field label="Polynomial">
          <NumberField
            hex
            value={code.poly}
            min={2}
            max={2 ** (MAX_FIELD_DEGREE + 1) - 1}
            onChange={(poly) => onChange({ ...code, poly })}
          />
        </Field>
        <Select
          aria-label="Suggestions that fit the lengths"
          title="Polynomials in common use that fit the painted lengths"
          value={code.poly}
          options={[...new Set([...usual, code.poly])].map(option)}
          onChange={(poly) => onChange({ ...code, poly })}
        />
      </div>
    </>
  );
}

function ReedSolomonFields({ code, onChange }: CodeFieldsProps<ReedSolomonCode>) {
  const set = (fields: Partial<ReedSolomonCode>) => onChange({ ...code, ...fields });
  return (
    <>
      <NumberRow
        label="First root"
        value={code.firstRoot}
        max={2 ** degreeOf(code.poly) - 2}
        onChange={(firstRoot) => set({ firstRoot })}
      />
      <SelectRow
        label="Data symbols"
        value={code.dataOrder}
        options={ENDS}
        onChange={(dataOrder) => set({ dataOrder })}
      />
      <SelectRow
        label="Parity symbols"
        value={code.slotOrder}
        options={ENDS}
        onChange={(slotOrder) => set({ slotOrder })}
      />
      <SelectRow
        label="Symbol size"
        value={code.packedData ? 'packed' : 'bytes'}
        options={DATA_SYMBOLS}
        onChange={(symbols) => set({ packedData: symbols === 'packed' || undefined })}
      />
      <SelectRow
        label="Packing"
        value={code.packing}
        options={PACKINGS}
        onChange={(packing) => set({ packing })}
      />
    </>
  );
}

const isHammingBit = (word: string): word is HammingBit => /^([sc]\d+|-)$/.test(word);

function HammingFields({ code, onChange }: CodeFieldsProps<HammingCode>) {
  const notation: Notation<HammingCode> = {
    format: ({ bits }) => bits.join(' '),
    parse(text) {
      const bits = text.trim().split(/[\s,]+/);
      if (!bits.every(isHammingBit))
        return 'Type the stored bits in order: s3 or c3 for address bit 3 set or clear, - for padding.';
      const addressBits = bits.filter((bit) => bit.startsWith('s')).length;
      const typed: HammingCode = { kind: 'hamming', step: 2 ** (addressBits - 3), bits };
      return codeFault(typed) ?? typed;
    },
  };
  return <TextRow label="Stored bits" value={code} notation={notation} onChange={onChange} />;
}
