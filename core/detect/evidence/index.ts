export { decoderFor, measureEvidence, type Evidence } from './measure';
export { samplePages, type SamplePage } from './sample';
