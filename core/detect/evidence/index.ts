export { decoderFor, measureEvidence, type Evidence } from './measure';
export { BLOCK_STRIDE, readPages, samplePages, type SamplePage } from './sample';
