import { useEffect, useState } from 'react';
import { wholeChipConfig } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { findPreset, type PresetParameters } from '../../presets';
import type { Ranking } from '../../presets/rank';
import { withForm } from '../open/form';
import { isBlank, useDocument } from '../state/document';
import { useDump, useDumpStore } from '../state/dump';
import { isCancelled, messageOf, request } from '../state/request';
import { currentLayout } from '../state/selection';
import { adoptOffer } from './adopt';
import { rememberOrigin, type Origin } from './origins';

/** A preset that is on its way into the config, or that could not be applied. */
export interface Pick {
  readonly name: string;
  /** Without them, those that decode best. */
  readonly parameters?: PresetParameters;
  readonly problem?: string;
}

async function resolve(
  dump: number,
  { name, parameters }: Pick,
  ranking: Ranking | undefined,
  signal: AbortSignal,
): Promise<[Config, Origin]> {
  const { geometry } = currentLayout();
  const ranked = ranking?.presets.find((preset) => preset.name === name);
  const isDevice = findPreset(name)?.kind === 'device';
  if (!ranked || !ranking?.guess || isDevice) {
    const given = isDevice ? {} : { ...parameters, ...geometry };
    const config = await request('resolvePreset', { dump, name, parameters: given }, { signal });
    return [config, { name, parameters: given }];
  }

  const { guess } = ranking;
  const { layout } = ranked;
  // The block size stays the user's, unless this preset decodes only with another.
  const asGuessed = layout.geometry.pagesPerBlock === guess.geometry.pagesPerBlock;
  const { pagesPerBlock } = asGuessed ? geometry : layout.geometry;
  const config = wholeChipConfig({ ...layout, geometry: { ...layout.geometry, pagesPerBlock } });
  const form = useDumpStore.getState().dump?.spec;
  const skip = (form?.skip ?? 0) + guess.skip;
  return [guess.skip > 0 ? withForm(config, { ...form, skip }) : config, ranked];
}

/** A pick without parameters waits for the ranking, which knows the best. Painting meanwhile drops it. */
export function usePicking(ranking: Ranking | undefined, isRanking: boolean) {
  const dump = useDump().id;
  const [pick, setPick] = useState<Pick>();
  const isDue = pick !== undefined && !pick.problem && (pick.parameters !== undefined || !isRanking);
  const best = pick?.parameters ? undefined : ranking;

  useEffect(
    () =>
      useDocument.subscribe(({ present }, before) => {
        if (present === before.present) return;
        // With nothing painted, the edit was to the page sizes, which the preset may have been waiting for.
        setPick((waiting) =>
          waiting && isBlank(present.config) ? { ...waiting, problem: undefined } : undefined,
        );
      }),
    [],
  );

  useEffect(() => {
    if (!isDue) return;
    const controller = new AbortController();
    resolve(dump, pick, best, controller.signal).then(
      ([config, origin]) => {
        if (controller.signal.aborted) return;
        rememberOrigin(config.layouts, origin);
        if (!adoptOffer(config, 'preset')) setPick(undefined);
      },
      (error) => isCancelled(error) || setPick({ ...pick, problem: messageOf(error) }),
    );
    return () => controller.abort();
  }, [isDue, dump, pick, best]);

  return [pick, setPick] as const;
}
