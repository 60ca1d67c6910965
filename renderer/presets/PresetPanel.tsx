import { useState } from 'react';
import { PRESETS, type PresetInfo } from '../../presets';
import { weakerThanNeeded } from '../../presets/advisor';
import { describeRivals } from '../../presets/detect/settings';
import { isBlank, useConfig } from '../state/document';
import { useDumpStore } from '../state/dump';
import { originOf } from '../state/origins';
import { useGeometry, useLayout, useLayoutPart } from '../state/selection';
import { Banner, EmptyState, Panel, ProgressBar } from '../ui';
import { PresetForm } from './PresetForm';
import { PresetRow } from './PresetRow';
import './presets.css';
import { usePicking } from './usePicking';
import { isRankedUnder, useRanker, useRanking, type Ranking } from './useRanking';

const GROUPS = { controller: 'Controllers', device: 'Devices' };

function inOrder(ranking: Ranking | undefined, subject: string, filter: string) {
  const ranked = ranking?.presets ?? [];
  const words = filter.toLowerCase().split(/\s+/);
  const matches = ({ name, title, summary }: PresetInfo) =>
    words.every((word) => `${name} ${title} ${summary}`.toLowerCase().includes(word));
  return PRESETS.filter(matches)
    .map((preset) => {
      const found = ranked.findIndex(({ name }) => name === preset.name);
      return found < 0
        ? { preset, place: ranked.length, group: GROUPS[preset.kind] }
        : { preset, place: found, group: `Decode ${subject}`, ranked: ranked[found] };
    })
    .sort((a, b) => a.place - b.place);
}

function RankingNote({ ranking, subject }: { ranking: Ranking; subject: string }) {
  const { presets, pages, guess } = ranking;
  const geometry = useGeometry();
  if (presets.length === 0) {
    const note = pages === 0 ? 'No written page to score them on.' : `None is seen to decode ${subject}.`;
    return <p className="presets-note muted small">{note}</p>;
  }
  if (!guess || isRankedUnder(ranking, geometry)) return null;
  return (
    <p className="presets-note muted small">
      These scores are for pages of {guess.geometry.pageSize}+{guess.geometry.oobSize} bytes.
    </p>
  );
}

function WeaknessWarning() {
  const need = useDumpStore((state) => state.chipNeed);
  const layout = useLayout();
  const weakness = !isBlank(useConfig()) && need && weakerThanNeeded(layout, need);
  return weakness && <Banner tone="warning">{weakness}</Banner>;
}

export function PresetPanel() {
  useRanker();
  const { ranking, scope, error, pending } = useRanking();
  const [pick, setPick] = usePicking(ranking, scope, pending);
  const [filter, setFilter] = useState('');
  const origin = useLayoutPart(originOf);
  const chosen = pick ?? origin;
  const subject = scope?.partition ?? 'this dump';
  const rows = inOrder(ranking, subject, filter);
  const tabStop = rows.find(({ preset }) => preset.name === chosen?.name) ?? rows.at(0);

  const filterField = (
    <input
      className="input presets-filter"
      type="search"
      aria-label="Filter presets"
      placeholder="Filter"
      value={filter}
      onChange={({ target }) => setFilter(target.value)}
    />
  );
  return (
    <Panel title="Presets" actions={filterField} flush>
      <div className="presets">
        <div className="presets-top">
          {(pending || (pick && !pick.problem)) && <ProgressBar label="Trying presets" />}
          <WeaknessWarning />
        </div>
        {error && <p className="presets-note muted small">The presets could not be scored. {error}</p>}
        {ranking && !pending && <RankingNote ranking={ranking} subject={subject} />}
        {rows.length === 0 && <EmptyState>No preset matches.</EmptyState>}
        {/* One list, so that a row keeps the focus when the scores move it. */}
        <ul className="plain-list" aria-label="Presets" aria-busy={pending}>
          {rows.flatMap((row, index) => {
            const { preset, ranked, group } = row;
            const { name } = preset;
            const heading = group !== rows[index - 1]?.group && (
              <li key={group} className="presets-group muted small">
                {group}
              </li>
            );
            return [
              heading,
              <PresetRow
                key={name}
                preset={preset}
                ranked={ranked}
                isApplied={origin?.name === name}
                isTabStop={row === tabStop}
                onPick={() => setPick({ name })}
              >
                {chosen?.name === name && (
                  <>
                    {pick?.problem && <Banner tone="danger">{pick.problem}</Banner>}
                    <PresetForm
                      preset={preset}
                      parameters={chosen.parameters ?? ranked?.parameters ?? {}}
                      onChange={(parameters) => setPick({ name, parameters })}
                    />
                    {ranked?.rivals.length ? <Banner tone="warning">{describeRivals(ranked)}</Banner> : null}
                  </>
                )}
              </PresetRow>,
            ];
          })}
        </ul>
      </div>
    </Panel>
  );
}
