/** Makes or changes a case file, for the command line. The window edits the case itself. */
import { existsSync } from 'node:fs';
import {
  type Bookmark,
  type Case,
  CASE_EXTENSION,
  EMPTY_CASE,
  namesCase,
  type SavedCase,
} from '../../../core/case';
import { InputError } from '../../../core/errors';
import { FaultError, type Finding } from '../../../core/findings';
import type { HashOptions } from '../../../core/hashes';
import { inputsOf } from '../jobs/inputs';
import { openDump, openWorkspace } from '../workspace/open';
import type { Context } from '../context';
import type { Workspace, WorkspaceSpec } from '../workspace/types';
import { glanceAt, recordEvidence } from './evidence';
import { readCase, writeCase } from '../case-file';
import { configForCase, specOfCase } from './restore';

export interface CaseEdits extends Omit<HashOptions, 'hash'>, Partial<Pick<Case, 'number' | 'examiner'>> {
  /** Each becomes a new line of the notes. */
  readonly notes?: readonly string[];
  readonly bookmarks?: readonly Omit<Bookmark, 'time'>[];
  /** What the user has said of the dump and its config. */
  readonly spec: Partial<WorkspaceSpec>;
}

/** A dump whose layout cannot be found is evidence all the same. */
async function open(
  spec: WorkspaceSpec,
  detects: boolean,
  context: Context,
): Promise<Partial<Workspace> & Pick<Workspace, 'dump'>> {
  try {
    if (detects || spec.config) return await openWorkspace(spec, context);
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
  }
  return { dump: await openDump(spec, context) };
}

async function withEvidence(
  earlier: SavedCase | undefined,
  name: string,
  edits: CaseEdits,
  context: Context,
) {
  const { paths } = edits.spec;
  const known = earlier && (paths ? earlier.evidence.dump : await specOfCase(earlier, name, false));
  const { dump, ...chosen } = await open({ paths: [], ...known, ...edits.spec }, !earlier, context);
  const recorded = await context.job(dump.size, (job) => recordEvidence(job, dump, earlier?.evidence, edits));
  const config = chosen.config ? configForCase({ ...chosen, config: chosen.config }) : earlier?.config;
  return { ...recorded, config, inputs: inputsOf(chosen, dump) };
}

export async function editCase(
  name: string,
  edits: CaseEdits,
  context: Context,
): Promise<{ case: SavedCase; findings: Finding[] }> {
  if (!namesCase(name))
    throw new InputError(`The name of a case file ends in ${CASE_EXTENSION}, and ${name} does not.`);
  const earlier = existsSync(name) ? await readCase(name) : undefined;
  const { spec, notes = [], bookmarks = [], md5, sha1, expectHash } = edits;
  if (!earlier && !spec.paths)
    throw new InputError(`${name} does not exist. To start a case, name its dump with --dump.`);

  const opensDump = Object.keys(spec).length > 0 || md5 || sha1 || expectHash;
  const { findings, inputs, ...work } =
    earlier && !opensDump
      ? {
          evidence: earlier.evidence,
          config: earlier.config,
          findings: await glanceAt(earlier.evidence),
          inputs: [],
        }
      : await withEvidence(earlier, name, edits, context);
  const before: Case = earlier ?? EMPTY_CASE;
  const { number = before.number, examiner = before.examiner } = edits;
  const time = new Date().toISOString();
  const saved = {
    ...before,
    ...work,
    number,
    examiner,
    notes: [...(before.notes === '' ? [] : [before.notes]), ...notes].join('\n'),
    bookmarks: [...before.bookmarks, ...bookmarks.map((bookmark) => ({ ...bookmark, time }))],
  };
  const isEdited =
    opensDump || notes.length + bookmarks.length > 0 || (edits.number ?? edits.examiner) !== undefined;
  if (isEdited) await writeCase(name, saved, { inputs });
  return { case: saved, findings };
}
