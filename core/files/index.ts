/** From a partition to its files, each with a verdict. The readers themselves are in core/formats/known. */
export { contentOf, readEntry } from './content';
export { partsOfPath } from './names';
export { survey, type SurveyOptions } from './survey';
export * from './types';
