export { measureEvidence, type CodewordEvidence, type Evidence } from './measure';
export { samplePages, type SampleOptions, type SamplePage } from './sample';
