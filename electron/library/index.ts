/** The library: the engine's operations under the names that api.d.ts promises. */
import { serializeConfig, keyFilesOf, withKeyFiles } from '../../core/config';
import type { ExtractedFiles } from '../../core/results/files';
import * as operations from '../engine/operations';
import streamPartition from '../engine/operations/stream-partition';
import type * as Api from './api';
import { OpenDump } from './open-dump';
import { streamOf } from './stream';

export { InputError } from '../../core/errors';
export { FaultError } from '../../core/findings';

export const openDump: typeof Api.openDump = (paths, options = {}) => OpenDump.open([paths].flat(), options);

export const detect: typeof Api.detect = async (dump, options = {}) => {
  const { candidates, status, verdict, findings } = await OpenDump.of(dump).detect(options);
  return {
    ...{ status, verdict, findings },
    candidates: candidates.map(({ title, confidence, config }) => {
      const named = withKeyFiles(config, 'layout');
      const keyFiles = Object.fromEntries(keyFilesOf(named).map(({ name, bytes }) => [name, bytes]));
      return { title, confidence, config: { toml: serializeConfig(named), keyFiles } };
    }),
  };
};

export const scan: typeof Api.scan = async (dump, options = {}) => {
  const { map, rescues, ...result } = await OpenDump.of(dump).run(operations.scan, options);
  return result;
};

export const extract: typeof Api.extract = async (dump, options) => {
  const result = await OpenDump.of(dump).run(operations.extract, options);
  return { ...result, files: result.files as ExtractedFiles };
};

export const listFiles: typeof Api.listFiles = async (dump, options = {}) =>
  OpenDump.of(dump).run(operations.files, options);

export const readPartition: typeof Api.readPartition = (dump, name, options = {}) =>
  streamOf(options, (signal, send) =>
    OpenDump.of(dump).run(streamPartition, { ...options, partitions: [name], signal }, send),
  );

export const readFile: typeof Api.readFile = (dump, path, options = {}) =>
  streamOf(options, (signal, send) =>
    OpenDump.of(dump).run(operations.cat, { ...options, path, signal }, send),
  );
