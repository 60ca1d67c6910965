export { decoderFor, measureEvidence, type Evidence } from './measure';
export { readPages, samplePages, type SamplePage } from './sample';
