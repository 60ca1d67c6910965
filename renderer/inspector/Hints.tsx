import { useMemo } from 'react';
import { checkLayout, codewordOf, type Problem } from '../../core/layout/check';
import type { Layout } from '../../core/layout/model';
import { bitLength, sliceStream } from '../../core/layout/ranges';
import { selectCodeword, useActiveCodeword } from '../paint/brushStore';
import { formatLength } from '../paint/rangeText';
import { useLayout } from '../state/selection';
import { Banner, Button, type Tone } from '../ui';
import { formatCount } from '../ui/format';
import { setLayout } from './fields';

const TONES: Record<Problem['severity'], Tone> = { error: 'danger', incomplete: 'warning', warning: 'info' };
const MOST_SHOWN = 2;

/** What to do next, for a layout that has only just been begun. */
function nextStep({ codewords, user, code }: Layout): string | undefined {
  const painted = (list: 'message' | 'parity') => codewords.some((codeword) => codeword[list].length > 0);
  if (!painted('message') && !painted('parity') && user.length === 0) {
    return 'Drag over the data of codeword 1, in the grid or the picture.';
  }
  if (!code && painted('message') && !painted('parity')) {
    return 'Now pick the Parity brush (P) and paint its parity. Look for noise in the picture.';
  }
  return undefined;
}

export function Hints() {
  const layout = useLayout();
  const active = useActiveCodeword();
  const problems = useMemo(
    () => checkLayout(layout).map((each) => ({ ...each, codeword: codewordOf(each) })),
    [layout],
  );
  const step = nextStep(layout);
  if (step && !problems.some(({ severity }) => severity === 'error'))
    return <Banner tone="info">{step}</Banner>;

  const urgent = problems.toSorted((a, b) => Number(b.codeword === active) - Number(a.codeword === active));
  const surplus = bitLength(layout.user) - layout.geometry.pageSize * 8;
  const trim = () => setLayout({ user: sliceStream(layout.user, 0, layout.geometry.pageSize * 8) });
  return (
    <>
      {urgent.slice(0, MOST_SHOWN).map(({ severity, message, codeword = active }) => (
        <Banner
          key={message}
          tone={TONES[severity]}
          actions={codeword !== active && <Button onClick={() => selectCodeword(codeword)}>Show</Button>}
        >
          {message}
        </Banner>
      ))}
      {urgent.length > MOST_SHOWN && <p className="muted small">And {urgent.length - MOST_SHOWN} more.</p>}
      {surplus < 0 && urgent.length === 0 && (
        <Banner tone="info">
          A page exports only {formatLength(bitLength(layout.user))} of{' '}
          {formatCount(layout.geometry.pageSize)}.
          {layout.codewords.length === 1 && ' Repeat the codeword, or add the next (N).'}
        </Banner>
      )}
      {surplus > 0 && urgent.length === 0 && (
        <Banner tone="info" actions={<Button onClick={trim}>Trim</Button>}>
          A page exports {formatLength(surplus)} more than its main size.
        </Banner>
      )}
    </>
  );
}
