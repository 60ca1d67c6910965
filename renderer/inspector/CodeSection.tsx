import { describeCode, falseAcceptOdds, parityBits } from '../../core/codes/codes';
import { usableCode } from '../../core/layout/check';
import { codeFault } from '../../core/layout/checks/code';
import { updateCodeword } from '../../core/layout/edits/codewords';
import { codeOf } from '../../core/layout/layout';
import type { BitOrder, Code, Codeword, Layout, ParityMask } from '../../core/layout/model';
import { bitLength } from '../../core/layout/ranges';
import { formatOdds } from '../../core/figures';
import { parseHexBytes } from '../grid/queries';
import { useActiveCodeword } from '../paint/brushStore';
import { stopFollowing } from '../paint/followCode';
import { editLayout, useLayout } from '../state/selection';
import { Checkbox, type Option } from '../ui';
import { formatHex, HEX_BYTES } from '../ui/format';
import { CodeFields } from './CodeFields';
import { type Notation, NumberRow, SelectRow, setLayout, TextRow } from './fields';
import { Section } from './Section';

const BIT_ORDERS: Option<BitOrder>[] = [
  { value: 'msb', label: 'MSB first' },
  { value: 'lsb', label: 'LSB first (reversed)' },
  { value: 'nibble', label: 'Nibbles swapped' },
];

const MASKS: Option<'none' | 'erased' | 'bytes'>[] = [
  { value: 'none', label: 'None' },
  { value: 'erased', label: 'Erased is valid' },
  { value: 'bytes', label: 'Given bytes' },
];

const MASK_BYTES: Notation<readonly number[]> = {
  format: (bytes) => bytes.map((byte) => HEX_BYTES[byte]).join(' '),
  parse(text) {
    const bytes = parseHexBytes(text);
    return bytes ? [...bytes] : 'Type whole bytes in hex.';
  },
};

function summarise(code: Code | undefined): string {
  if (!code) return 'none';
  return code.kind === 'hamming' ? describeCode(code) : `${describeCode(code)} · ${formatHex(code.poly)}`;
}

export function CodeSection() {
  const layout = useLayout();
  const codeword = layout.codewords.at(useActiveCodeword());

  function setCode(code: Code | undefined, parityMask: ParityMask = layout.parityMask) {
    stopFollowing();
    setLayout({ code, parityMask });
  }

  return (
    <Section title="Code" summary={summarise(layout.code)} open>
      <CodeFields label="Code" noneLabel="None" code={layout.code} codeword={codeword} onChange={setCode} />
      {(layout.code ?? codeword?.code) && <StorageFields layout={layout} />}
      {codeword && <Odds layout={layout} codeword={codeword} />}
    </Section>
  );
}

/** How the bits are stored, which holds for every code of the layout. */
function StorageFields({ layout }: { layout: Layout }) {
  const { messageOrder, parityOrder, parityMask, code } = layout;
  const maskLength = code && !codeFault(code) ? Math.ceil(parityBits(code) / 8) : 1;
  return (
    <>
      <SelectRow
        label="Bit order"
        value={messageOrder}
        options={BIT_ORDERS}
        onChange={(order) =>
          setLayout({ messageOrder: order, parityOrder: parityOrder === messageOrder ? order : parityOrder })
        }
      />
      <SelectRow
        label="Parity order"
        value={parityOrder}
        options={BIT_ORDERS}
        onChange={(order) => setLayout({ parityOrder: order })}
      />
      <div className="field" role="group" aria-label="Inversion">
        <span className="field-label">Invert</span>
        <span className="row">
          <Checkbox
            aria-label="Invert data"
            checked={layout.invertMessage}
            onChange={(invertMessage) => setLayout({ invertMessage })}
          >
            data
          </Checkbox>
          <Checkbox
            aria-label="Invert parity"
            checked={layout.invertParity}
            onChange={(invertParity) => setLayout({ invertParity })}
          >
            parity
          </Checkbox>
        </span>
      </div>
      <SelectRow
        label="Parity mask"
        value={typeof parityMask === 'string' ? parityMask : 'bytes'}
        options={MASKS}
        onChange={(kind) =>
          setLayout({ parityMask: kind === 'bytes' ? Array<number>(maskLength).fill(0) : kind })
        }
      />
      {typeof parityMask !== 'string' && (
        <TextRow
          label="Mask bytes"
          value={parityMask}
          notation={MASK_BYTES}
          onChange={(bytes) => setLayout({ parityMask: bytes })}
        />
      )}
      <NumberRow
        label="Shift"
        title="Bits of padding before the parity"
        live
        value={layout.parityShift}
        max={7}
        onChange={(parityShift) => setLayout({ parityShift })}
      />
    </>
  );
}

function Odds({ layout, codeword }: { layout: Layout; codeword: Codeword }) {
  const given = codeOf(layout, codeword);
  const code = given && !codeFault(given) && usableCode(layout, codeword);
  if (!code) return null;
  const odds = formatOdds(falseAcceptOdds(code, bitLength(codeword.message)));
  return <p className="muted small">A codeword beyond repair passes as good with odds of {odds}.</p>;
}

/** For a codeword that the layout's code does not fit, as with spare bytes under a protection of their own. */
export function OwnCodeSection() {
  const index = useActiveCodeword();
  const codeword = useLayout().codewords.at(index);
  if (!codeword) return null;
  const setCode = (code: Code | undefined) =>
    editLayout((layout) => updateCodeword(layout, index, (each) => ({ ...each, code })));
  return (
    <Section title={`Own code of codeword ${index + 1}`} summary={summarise(codeword.code)}>
      <CodeFields
        label="Own code"
        noneLabel="The layout's"
        code={codeword.code}
        codeword={codeword}
        onChange={setCode}
      />
    </Section>
  );
}
