import { useEffect, useMemo, useState } from 'react';
import { assess } from '../../core/findings';
import type { Config } from '../../core/layout/model';
import { failureFindings } from '../../core/results/decoding';
import { stopFollowing } from '../paint/followCode';
import { validShare } from '../state/describe-counts';
import { editConfig, useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { bestFigures, useResults } from '../state/results';
import { useLayout, usePartition } from '../state/selection';
import { useRequest } from '../state/useRequest';
import { Banner, Button, ProgressBar } from '../ui';
import { formatPercent } from '../ui/format';
import { SharedParity } from './SharedParity';

/** The search waits for a pause in the painting. */
const PAUSE_MS = 300;

/** When a layout is in doubt, offers the near variants that decode. */
export function Variants() {
  const { id: dump } = useDump();
  const [config, layout, partition] = [useConfig(), useLayout(), usePartition()];
  const counts = useResults(bestFigures)?.partitions.find(({ name }) => name === partition.name);
  const failedShare = 1 - ((counts && validShare(counts)) ?? 1);
  const failing = counts !== undefined && assess(failureFindings(counts, layout)).doubtedLayouts.length > 0;

  const [settled, setSettled] = useState<Config>();
  useEffect(() => {
    const timer = setTimeout(() => setSettled(config), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [config]);
  const params = useMemo(() => ({ dump, config, layout: layout.name }), [dump, config, layout.name]);
  const { reply, error } = useRequest('findVariants', failing && settled === config ? params : undefined);
  if (!failing) return null;

  function apply(variant: Config) {
    stopFollowing();
    editConfig(() => variant);
  }

  const fault = failedShare === 1 ? 'Nothing decodes.' : `${formatPercent(failedShare)} of codewords fail.`;
  if (!reply && !error) {
    return (
      <Banner tone="info">
        {fault} Trying near variants…
        <ProgressBar label="Trying near variants" />
      </Banner>
    );
  }
  if (!reply?.length) {
    return (
      <>
        <Banner tone="warning">
          {fault} {error ?? 'No near variant does better. Check the ranges, or try Detect.'}
        </Banner>
        <SharedParity />
      </>
    );
  }
  return reply.map(({ description, config: variant, evidence }, rank) => (
    <Banner
      key={description}
      tone="info"
      actions={
        <Button
          variant={rank === 0 ? 'primary' : 'normal'}
          aria-label={`Apply: ${description}`}
          onClick={() => apply(variant)}
        >
          Apply
        </Button>
      }
    >
      {rank === 0 ? `${fault} Try this: ` : 'Or: '}
      <strong>{description}.</strong> {formatPercent(evidence.score)} then decode.
    </Banner>
  ));
}
