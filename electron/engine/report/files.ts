/** The files of a report, and which others an earlier report claims. */
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import type { RecordedFile } from '../output/recorded';
import { filesOfIndex } from './file-index';
import { FAILURES_OPENING } from './json';
import type { Report } from './model';

export const REPORT_FILES = {
  csv: 'report.csv',
  html: 'report.html',
  json: 'report.json',
  /** Only where report.json cannot hold every failed codeword. */
  failures: 'report.uncorrectable.jsonl',
  /** Only on request. */
  flips: 'report.flips.csv',
} as const;

/** Far more than any report has before its list of failures. */
const LONGEST_HEAD = 64 * 1024 * 1024;

/** The files that a report names itself. Those of an extraction's trees are in its index. */
export function filesBeside({
  partitions,
  config,
  records = [],
  uncorrectableList,
  files,
}: Report): RecordedFile[] {
  const outputs = partitions.map(({ output }) => output);
  return [...outputs, ...config.files, ...records, uncorrectableList?.whole, files?.index].flatMap((entry) =>
    typeof entry?.file === 'string' ? entry : [],
  );
}

/** What the report.json in `directory` lists. Nothing if there is none, or if it is not one of ours. */
export async function filesOfReport(directory: string): Promise<RecordedFile[]> {
  try {
    const report = await readHead(join(directory, REPORT_FILES.json));
    if (report.tool !== 'nandscope') return [];
    const listed = filesBeside(report);
    return report.files ? listed.concat(await filesOfIndex(directory)) : listed;
  } catch {
    return [];
  }
}

/** Stops before the failures, of which a report by release 0.1 may hold more than fit into a string. */
export async function readHead(path: string): Promise<Report> {
  const text = Buffer.concat(await createReadStream(path, { end: LONGEST_HEAD }).toArray()).toString();
  const end = text.indexOf(FAILURES_OPENING);
  return JSON.parse(end < 0 ? text : `${text.slice(0, end)}}`);
}
