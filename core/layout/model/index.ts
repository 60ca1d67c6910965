/**
 * The one model. A TOML file, a preset, a painting and a detection all produce it, and one decoder consumes
 * it. It is plain immutable data: undo is a list of configs, and a worker gets one by structured clone.
 *
 * These files describe each field once, with its key, bounds, default and meaning. A new key is one entry in them.
 */
export type { BitOrder } from '../../binary/bits';
export * from '../../codes/types';
export type { DumpForm } from '../../input';
export type { BadBlockMarker, BadBlockTable } from './bad-blocks';
export type { BlockNumber } from './block-number';
export * from './config';
export * from './layout';
export type { Fill, MessagePart, Range } from './range';
export type { LfsrKey, Scrambler, TableKey } from './scrambler';
export { SPARE_FIELD, type SpareField } from './spare-field';
