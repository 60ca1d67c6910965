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
} as const;

/** Far more than any report has before its list of failures. */
const LONGEST_HEAD = 64 * 1024 * 1024;

/** What the report.json in `directory` lists. Nothing if there is none, or if it is not one of ours. */
export async function filesOfReport(directory: string): Promise<RecordedFile[]> {
  try {
    const {
      tool,
      partitions,
      config,
      uncorrectableList,
      files: extracted,
    } = await readHead(join(directory, REPORT_FILES.json));
    if (tool !== 'nandscope') return [];
    const files = [...partitions.map(({ output }) => output), ...config.files, uncorrectableList?.whole];
    const listed: RecordedFile[] = [...files, extracted?.index].flatMap((entry) =>
      typeof entry?.file === 'string' ? entry : [],
    );
    return extracted ? listed.concat(await filesOfIndex(directory)) : listed;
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
