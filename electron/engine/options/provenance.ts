import { toggle } from './kinds';

/** For operations that take a file which an export may have written. */
export const FOLLOW_REPORT = toggle('--no-report', 'pay no heed to the report.json beside the data');
