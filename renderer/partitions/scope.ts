/** Presets and Detect work on the selected partition alone, once its layout is not that of the whole chip. */
import type { Config, Partition, Range } from '../../core/layout/model';
import { extentOf, selectRegions } from '../../core/volume';
import type { OpenDump } from '../../electron/protocol';
import { type JobOptions, request } from '../state/request';

/** The bytes of the dump that are searched. */
export interface Scope extends Range {
  readonly partition: string;
}

/** Undefined for the whole dump. */
export function scopeOf(config: Config, { name, layout }: Partition, dump: OpenDump): Scope | undefined {
  if (config.partitions.every((each) => each.layout === layout)) return undefined;
  const { start, end } = extentOf(selectRegions(config, dump.size, [name])[0]);
  return start < end ? { partition: name, start, end } : undefined;
}

/** The id by which a search reads just the scope. */
export async function dumpOfScope(dump: number, scope: Scope | undefined, job: JobOptions): Promise<number> {
  return scope ? request('narrowDump', { dump, start: scope.start, end: scope.end }, job) : dump;
}
