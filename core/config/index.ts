export { ConfigError, describeDiagnostic, type Diagnostic } from './diagnostics';
export { FIELD_SETS } from './etfs';
export { keyFilesOf, withKeyFiles, type KeyFile } from './key-files';
export { checkConfigSize, parseConfig, type ParsedConfig, type ParseOptions } from './parse';
export { escapedForStrings } from './tokens';
export { updateConfigText } from './update';
export { nandtoolObstacle } from './write/nandtool';
export { serializeConfig } from './write/serialize';
