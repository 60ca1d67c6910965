import type { PresetParameters } from '../../../core/detect/rank';
import type { DumpSpec } from '../../../core/input';
import type { Config } from '../../../core/layout/model';
import type { ConfigInput } from '../requests';
import type { Dump } from '../source';

/** A preset, with the parameters that settle it. A device has none. */
export interface PresetChoice {
  readonly name: string;
  readonly parameters: PresetParameters;
}

/** A config, and where it came from. */
export interface ChosenConfig extends ConfigInput {
  /** Of `configFile`, with its comments. */
  readonly configText?: string;
  /** The same as stored, so that a save can keep its encoding. */
  readonly configBytes?: Uint8Array;
  readonly preset?: PresetChoice;
}

export interface PresetConfig extends ChosenConfig {
  readonly preset: PresetChoice;
}

/** An opened dump, and the config to read it with. It is plain data. The config's `form` is the dump's. */
export interface Workspace extends ChosenConfig {
  readonly dump: Dump;
  /** Only where the config was worked out from the dump: the sizes that the user gave for that. */
  readonly detectedWith?: Pick<PresetParameters, 'pageSize' | 'oobSize' | 'pagesPerBlock'>;
}

/** A config as the user gave it. Parameters that a controller's preset lacks are worked out from the dump. */
export interface ConfigSpec extends PresetParameters {
  /** A file's path, a preset's name, or the config itself. */
  readonly config: string | Config;
  readonly markBad?: readonly number[];
  readonly markGood?: readonly number[];
}

/** A dump as the user gave it. Its form overrules the config's. */
export type FilesSpec = DumpSpec & Pick<PresetParameters, 'pageSize' | 'oobSize'>;

/** Without a config, one is worked out from the dump. */
export type WorkspaceSpec = FilesSpec & Partial<ConfigSpec>;
