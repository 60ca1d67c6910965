import type { Handlers } from '../ipc/dispatcher';
import type { Context } from './context';

/** The engine's jobs that only read the open dump. */
export function readingHandlers({ engine, dumps }: Context) {
  return {
    readRaw: ({ dump, geometry, range }, job) =>
      dumps.use(dump, (open) => engine.readRaw(open, geometry, range, job)),
    readPages: ({ dump, layout, range }, job) =>
      dumps.use(dump, (open) => engine.readPages(open, layout, range, job)),
    columnStats: ({ dump, geometry, range }, job) =>
      dumps.use(dump, (open) => engine.columnStats(open, geometry, range, job)),
    estimate: ({ dump, config }, job) => dumps.use(dump, (open) => engine.estimate(open, config, job)),
    scan: ({ dump, config }, job) => dumps.use(dump, (open) => engine.scan(open, config, job)),
    findCodeword: ({ dump, config, query }, job) =>
      dumps.use(dump, (open) => engine.findCodeword(open, config, query, job)),
    search: ({ dump, config, query }, job) =>
      dumps.use(dump, (open) => engine.search(open, config, query, job)),

    guessGeometry: ({ dump, hints }, job) =>
      dumps.use(dump, (open) => engine.guessGeometry(open, hints, job)),
    rankPresets: ({ dump, hints }, job) => dumps.use(dump, (open) => engine.rankPresets(open, hints, job)),
    resolvePreset: ({ dump, name, parameters }, job) =>
      dumps.use(dump, (open) => engine.resolvePreset(open, name, parameters, job)),
    detect: ({ dump, ...options }, job) => dumps.use(dump, (open) => engine.detect(open, options, job)),
    findVariants: ({ dump, config, layout }, job) =>
      dumps.use(dump, (open) => engine.variants(open, config, layout, job)),
    findTables: ({ dump, config }, job) => dumps.use(dump, (open) => engine.findTables(open, config, job)),
    labelPartitions: ({ dump, config }, job) =>
      dumps.use(dump, (open) => engine.labelPartitions(open, config, job)),
  } satisfies Partial<Handlers>;
}
