import { useEffect, useState } from 'react';
import type { Config } from '../../core/layout/model';
import type { PresetParameters } from '../../presets';
import { dumpOfScope, type Scope } from '../partitions/scope';
import { isBlank, useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { rememberOrigin, type Origin } from '../state/origins';
import { isCancelled, messageOf, request } from '../state/request';
import { currentLayout } from '../state/selection';
import { adoptOffer } from './adopt';
import type { Ranking } from './useRanking';

/** A preset that is on its way into the config, or that could not be applied. */
export interface Pick {
  readonly name: string;
  /** Without them, those that decode best. */
  readonly parameters?: PresetParameters;
  readonly problem?: string;
}

/** A ranked preset's config, with the user's block size where the preset has none of its own. */
export function configOfOffer({ config, takesAnyBlockSize }: Ranking['presets'][number]): Config {
  if (!takesAnyBlockSize) return config;
  const { pagesPerBlock } = currentLayout().geometry;
  const layouts = config.layouts.map((layout) => ({
    ...layout,
    geometry: { ...layout.geometry, pagesPerBlock },
  }));
  return { ...config, layouts };
}

async function resolve(
  whole: number,
  scope: Scope | undefined,
  { name, parameters }: Pick,
  ranking: Ranking | undefined,
  signal: AbortSignal,
): Promise<[Config, Origin]> {
  const ranked = ranking?.presets.find((preset) => preset.name === name);
  if (ranked) return [configOfOffer(ranked), ranked];
  const { geometry } = currentLayout();
  const dump = await dumpOfScope(whole, scope, { signal });
  const { config, preset } = await request('resolvePreset', { dump, name, parameters, geometry }, { signal });
  return [config, preset];
}

/** A pick without parameters waits for the ranking, which knows the best. Painting meanwhile drops it. */
export function usePicking(ranking: Ranking | undefined, scope: Scope | undefined, isRanking: boolean) {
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
    resolve(dump, scope, pick, best, controller.signal).then(
      ([config, origin]) => {
        if (controller.signal.aborted) return;
        rememberOrigin(config.layouts, origin);
        if (!adoptOffer(config, 'preset')) setPick(undefined);
      },
      (error) => isCancelled(error) || setPick({ ...pick, problem: messageOf(error) }),
    );
    return () => controller.abort();
  }, [isDue, dump, scope, pick, best]);

  return [pick, setPick] as const;
}
