import { updateCodeword } from '../../core/layout/edits/codewords';
import { type CodewordList, paint, removePart, resizeRange } from '../../core/layout/edits/paint';
import type { Codeword, Range } from '../../core/layout/model';
import { bitLength, intersect, storedRanges } from '../../core/layout/ranges';
import { useActiveCodeword } from '../paint/brushStore';
import { editRanges } from '../paint/followCode';
import { formatLength } from '../paint/rangeText';
import { useLayout } from '../state/selection';
import { Button } from '../ui';
import { RangeList } from './RangeList';
import { Section } from './Section';

export function CodewordSection() {
  const layout = useLayout();
  const index = useActiveCodeword();
  const { message = [], parity = [] } = layout.codewords.at(index) ?? {};
  const exported = bitLength(intersect(storedRanges(message), layout.user));

  const update = (fields: Partial<Codeword>) =>
    editRanges((each) => updateCodeword(each, index, (codeword) => ({ ...codeword, ...fields })));
  const editsOf = (list: CodewordList) => ({
    onResize: (at: number, range: Range) => editRanges((each) => resizeRange(each, index, list, at, range)),
    onRemove: (at: number) => editRanges((each) => removePart(each, index, list, at)),
    onAdd: (range: Range) =>
      editRanges((each) => paint(each, range, list === 'parity' ? list : 'data', index)),
  });

  return (
    <Section
      title={`Codeword ${index + 1}`}
      summary={exported > 0 && `exports ${formatLength(exported)}`}
      open
    >
      <RangeList
        name="Message"
        role="data"
        parts={message}
        onChange={(parts) => update({ message: parts })}
        {...editsOf('message')}
        actions={
          <Button
            variant="quiet"
            className="small"
            aria-label="Add a fill"
            title="Add constant bytes that the encoder reads but the chip does not store"
            onClick={() => update({ message: [...message, { fill: 0xff, bytes: 1 }] })}
          >
            + Fill
          </Button>
        }
      />
      <RangeList
        name="Parity"
        role="parity"
        parts={parity}
        onChange={(parts) => update({ parity: parts })}
        {...editsOf('parity')}
      />
    </Section>
  );
}
