import { useEffect, useMemo, useState } from 'react';
import { countVerdicts } from '../../core/ecc/verdict';
import { usableCode } from '../../core/layout/check';
import { type Repeat, repeatCodeword, suggestRepeats } from '../../core/layout/edits/repeat';
import type { Layout } from '../../core/layout/model';
import { pageInSight } from '../state/cursor';
import { useDump } from '../state/dump';
import { request } from '../state/request';

const TRIAL_PAGES = 8;
const PAUSE_MS = 100;

/** The stride with which most copies decode, on the pages that the user is looking at. */
async function provenRepeat(
  dump: number,
  layout: Layout,
  index: number,
  repeats: Repeat[],
  signal: AbortSignal,
) {
  const range = { firstPage: pageInSight(), pageCount: TRIAL_PAGES };
  let best: { repeat: Repeat; decoded: number } | undefined;
  for (const repeat of repeats) {
    const repeated = repeatCodeword(layout, index, repeat);
    const copies = { ...repeated, codewords: repeated.codewords.slice(index + 1) };
    const { verdicts } = await request('readPages', { dump, layout: copies, range }, { signal });
    const { clean, corrected, uncorrectable } = countVerdicts(verdicts).codewords;
    // Hamming "corrects" half of all noise, so for it only clean codewords count.
    const decoded = clean + (layout.code?.kind === 'hamming' ? 0 : corrected);
    if (decoded > uncorrectable && decoded > (best?.decoded ?? 0)) best = { repeat, decoded };
  }
  return best?.repeat;
}

/** If `wanted`, guesses from the lengths at once, and then tries the candidates on the dump. */
export function useLikeliestRepeat(layout: Layout, index: number, wanted: boolean) {
  const { id: dump } = useDump();
  const repeats = useMemo(() => (wanted ? suggestRepeats(layout, index) : []), [layout, index, wanted]);
  const [found, setFound] = useState<{ among: Repeat[]; repeat?: Repeat }>();

  useEffect(() => {
    if (repeats.length === 0 || !usableCode(layout, layout.codewords[index])) return;
    const controller = new AbortController();
    const timer = setTimeout(async () => {
      // The guess stands if the trial is cancelled or fails; the grid reports a dump that cannot be read.
      const repeat = await provenRepeat(dump, layout, index, repeats, controller.signal).catch(
        () => undefined,
      );
      if (!controller.signal.aborted) setFound({ among: repeats, repeat });
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [dump, layout, index, repeats]);

  const proven = found?.among === repeats ? found.repeat : undefined;
  return { repeat: proven ?? repeats.at(0), proven: proven !== undefined };
}
