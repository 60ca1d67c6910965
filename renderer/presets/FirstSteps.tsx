import { FolderTree } from 'lucide-react';
import { CommandButton } from '../commands/CommandButton';
import { rememberOrigin } from '../state/origins';
import { Button } from '../ui';
import { formatPercent } from '../ui/format';
import { adoptOffer } from './adopt';
import { configOfOffer } from './usePicking';
import { useRanking, type Ranking } from './useRanking';

function FittingPreset({ offer }: { offer: Ranking['presets'][number] }) {
  function adopt() {
    const config = configOfOffer(offer);
    rememberOrigin(config.layouts, offer);
    adoptOffer(config, 'preset');
  }
  return (
    <>
      <p>
        The preset <strong>{offer.name}</strong> decodes {formatPercent(offer.evidence.score)} of a sample.
      </p>
      <Button onClick={adopt}>Use this preset</Button>
    </>
  );
}

/** The quick ways on from a dump that has no layout. Painting needs none of them. */
export function FirstSteps() {
  const { ranking, pending } = useRanking();
  const best = pending ? undefined : ranking?.presets.at(0);
  return (
    <section className="first-steps stack" aria-label="First steps">
      <p>One step works out the layout and the partitions, and reads the file systems.</p>
      <CommandButton command="filesStage" variant="primary" icon={FolderTree}>
        Find the files
      </CommandButton>
      {best?.complete && <FittingPreset offer={best} />}
    </section>
  );
}
