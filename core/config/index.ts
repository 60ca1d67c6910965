export { ConfigError, describeDiagnostic, type Diagnostic } from './diagnostics';
export { FIELD_SETS } from './etfs';
export { keyFilesOf, withKeyFiles } from './key-files';
export { checkConfigSize, parseConfig, type ParsedConfig } from './parse';
export { updateConfigText } from './update';
export { serializeConfig } from './write/serialize';
