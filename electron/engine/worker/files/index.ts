/** Tasks on the files in a dump. */
import { useNativeZlib } from '../../native-zlib';

export { countLiveSpareBytes, isOneImage, tryBareImage } from './bare';
export { grepBatch, grepVolume } from './grep';
export { ownersOf } from './owners';
export { readBatch, readFilePart, traceFileByte } from './read';
export { surveyPartition } from './survey';

useNativeZlib();
