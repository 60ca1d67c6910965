import { useMemo } from 'react';
import type { Config } from '../../core/layout/model';
import { tidyForm } from '../open/form';
import { editConfig, useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { bestFigures, useResults } from '../state/results';
import { useLayout } from '../state/selection';
import { useRequest } from '../state/useRequest';
import { Button, ToneIcon } from '../ui';
import { decodesNothing } from './describe-counts';

function readingOf({ form, layouts }: Config): string {
  return JSON.stringify([tidyForm(form), layouts.map(({ geometry }) => geometry.oobSize)]);
}

/** Where the layout decodes nothing, but would with a swap, a header or another OOB size. */
export function FormOffer() {
  const dump = useDump().id;
  const config = useConfig();
  const layout = useLayout().name;
  const isWrong = useResults((results) => {
    const figures = bestFigures(results);
    return figures !== undefined && decodesNothing(figures.totals);
  });
  const params = useMemo(
    () => (isWrong ? { dump, config, layout } : undefined),
    [isWrong, dump, config, layout],
  );
  const best = useRequest('findVariants', params).reply?.at(0);
  if (!best || readingOf(best.config) === readingOf(config)) return null;

  return (
    <div className="status-offer row" data-tone="info">
      <ToneIcon tone="info" />
      <span className="truncate">The layout would decode. {best.description}.</span>
      <Button variant="primary" onClick={() => editConfig(() => best.config)}>
        Apply
      </Button>
    </div>
  );
}
