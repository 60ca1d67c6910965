/** Checks an export, a case or a dump against what was recorded of it. */
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { namesCase } from '../../../../core/case';
import { InputError } from '../../../../core/errors';
import { distinct, finding, type Finding } from '../../../../core/findings';
import { type DumpSpec, FILE_SETTINGS, mapFiles } from '../../../../core/input';
import type { Verification } from '../../../../core/results/verify';
import { readConfigFile } from '../../config-file';
import { resolvePath } from '../../paths';
import type { Job } from '../../pool/job';
import { recordedName } from '../../relative-paths';
import { CONFIG_COPY } from '../../report/config';
import { entriesOfIndex } from '../../report/file-index';
import { filesBeside, REPORT_FILES } from '../../report/files';
import type { Report } from '../../report/model';
import { readReport } from '../../report/read';
import type { Dump } from '../../source';
import { inspectFile } from '../../source/file';
import { readCase } from '../../case-file';
import { hashDump } from '../evidence/dump-hashes';
import { type CheckedEvidence, EvidenceChecker } from './evidence';
import { differenceOf, type Expected, FileChecker, staysInFolder, strangersIn } from './recorded-files';
import { type Recorded, repeatWork } from './repeat';

export interface VerifyRequest {
  readonly path: string;
  /** The dump's files, where they are not where the record says. */
  readonly dumps?: readonly string[];
  readonly expectHash?: readonly string[];
}

function specOf({ form, files }: Report['dump'], paths: readonly string[]): DumpSpec {
  const withRole = (role: string) => paths.filter((_, i) => files[i].role === role);
  const named = FILE_SETTINGS.flatMap(({ key, role }) => withRole(role).map((path) => [key, path]));
  const others = named.map(([, path]) => path);
  return { ...form, ...Object.fromEntries(named), paths: paths.filter((path) => !others.includes(path)) };
}

class Verifier {
  checked = 0;
  repeated = 0;
  readonly findings: Finding[] = [];
  readonly files: FileChecker;
  private readonly evidence: EvidenceChecker;

  constructor(
    private readonly job: Job,
    private readonly request: VerifyRequest,
    private readonly prepare: (spec: DumpSpec) => Promise<Dump>,
  ) {
    this.files = new FileChecker(job);
    this.evidence = new EvidenceChecker(this.files);
  }

  /** `name` is what messages call the report.json at `path`. */
  async report(path: string, name: string, dumps = this.request.dumps): Promise<Verification['dump']> {
    const report = await readReport(path);
    if (!report) throw new InputError(`${name} is not a report of nandscope.`);
    const place = { directory: dirname(path), folder: dirname(name) };
    const [evidence, recorded] = await this.hashing(
      Promise.all([
        this.evidence.check(place.directory, report.dump.files, dumps),
        this.folder(report, place),
      ]),
    );
    this.note(evidence.findings);
    if ((report.verdict ?? 'sound') !== 'sound') {
      this.note([finding('recorded-fault', { verdict: report.verdict }, { file: name })]);
    }
    if (evidence.state === 'matches') await this.repeat(recorded, evidence, name);
    else if (recorded.unhashed > 0)
      this.note([finding('sizes-only', { count: recorded.unhashed }, { file: name })]);
    return evidence.state;
  }

  async case(path: string, name: string): Promise<Verification['dump']> {
    const { evidence: recorded, steps } = await readCase(name);
    const evidence = await this.hashing(
      this.evidence.check(dirname(path), recorded.files, this.request.dumps),
    );
    this.note(evidence.findings);
    if (evidence.state === 'matches') {
      const now = (was: string) =>
        evidence.paths[recorded.files.findIndex((file) => file.path === was)] ?? was;
      await this.acquisition(await this.prepare(mapFiles(recorded.dump, now)), evidence);
    }
    // A later step may have replaced the output of an earlier one.
    const outputs = new Map(steps.flatMap(({ output }) => (output ? [[output.path, output.sha256]] : [])));
    for (const [file, sha256] of outputs) {
      const [seen] = await this.hashing(this.files.lookAt(dirname(file), [{ file: basename(file) }]));
      const difference = differenceOf({ sha256 }, seen, file);
      this.checked++;
      if (difference) this.note([difference]);
      else if (basename(file) === REPORT_FILES.json) {
        await this.report(file, file, evidence.state === 'matches' ? evidence.paths : undefined);
      }
    }
    return evidence.state;
  }

  async dump(name: string): Promise<Pick<Verification, 'dump' | 'sha256'>> {
    const { acquisition, digests } = await this.acquisition(await this.prepare({ paths: [name] }));
    const dump = acquisition.every(({ matches }) => matches) ? 'matches' : 'differs';
    if (acquisition.length > 0) return { dump, sha256: digests[0].sha256 ?? '' };
    throw new InputError(
      `${name} is neither an export nor a case, and has no .md5, .sha1 or .sha256 file beside it. ` +
        'To check a dump, give its hash with --expect-hash.',
    );
  }

  private hashing<Result>(work: Promise<Result>): Promise<Result> {
    return this.files.showing('Hashing', work);
  }

  private note(findings: readonly Finding[]): void {
    for (const found of findings) this.findings.push(found);
  }

  private async acquisition(dump: Dump, evidence?: CheckedEvidence) {
    const hashes = await this.hashing(hashDump(this.files, dump, this.request, evidence?.digests));
    this.note(hashes.findings);
    return hashes;
  }

  private async folder(report: Report, place: Pick<Recorded, 'directory' | 'folder'>) {
    const { directory, folder } = place;
    const entries = report.files ? await entriesOfIndex(directory) : [];
    const written = [...entries, ...(report.files?.volumes ?? [])].flatMap((entry): Expected[] =>
      entry.file === null ? [] : [{ ...entry, file: entry.file }],
    );
    const expected: Expected[] = [...filesBeside(report), ...written];
    const escaping = expected.find((each) => !staysInFolder(each));
    if (escaping) throw new InputError(`The record in ${folder} names a file outside it: ${escaping.file}.`);

    const seen = await this.files.lookAt(directory, expected);
    this.checked += expected.length;
    this.note(expected.flatMap((each, i) => differenceOf(each, seen[i], join(folder, each.file)) ?? []));
    const own = [...Object.values(REPORT_FILES), ...report.dump.files.map(({ path }) => recordedName(path))];
    this.note(await strangersIn(directory, folder, [...own, ...expected.map(({ file }) => file)]));
    const unhashed = expected.filter(({ sha256 }, i) => !sha256 && seen[i].type === 'file').length;
    return {
      ...place,
      report,
      entries,
      unhashed,
      seen: new Map(expected.map(({ file }, i) => [file, seen[i]])),
    };
  }

  private async repeat(recorded: Recorded, evidence: CheckedEvidence, file: string): Promise<void> {
    const { report, directory, seen } = recorded;
    const refuse = (cause: string) => this.note([finding('not-repeated', { cause }, { file })]);
    const changed = report.config.files.find((each) => {
      const onDisk = seen.get(each.file);
      return onDisk?.type !== 'file' || onDisk.sha256 !== each.sha256;
    });
    if (changed) return refuse(`It needs ${changed.file} as it was recorded.`);
    const { config, text } = await readConfigFile(join(directory, CONFIG_COPY), { complete: false });
    if (text !== report.config.text) return refuse(`Its config is not the one in ${CONFIG_COPY}.`);

    const dump = await this.prepare(specOf(report.dump, evidence.paths));
    await this.acquisition(dump, evidence);
    this.note(await repeatWork(this.job, dump, config, recorded));
    this.repeated++;
  }
}

function recordIn(typed: string): { path: string; name: string } {
  const path = resolvePath(typed, 'read');
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return { path, name: typed };
  if (!existsSync(join(path, REPORT_FILES.json))) {
    throw new InputError(
      `${typed} has no ${REPORT_FILES.json}, so it is no export, or one that was not finished.`,
    );
  }
  return { path: join(path, REPORT_FILES.json), name: join(typed, REPORT_FILES.json) };
}

export async function verify(
  job: Job,
  request: VerifyRequest,
  prepare: (spec: DumpSpec) => Promise<Dump>,
): Promise<Verification> {
  const { path, name } = recordIn(request.path);
  const file = inspectFile(path, name);
  const verifier = new Verifier(job, request, prepare);
  const kind = namesCase(name) ? 'case' : name.toLowerCase().endsWith('.json') ? 'report' : 'dump';
  const { dump, sha256 = '' } =
    kind === 'dump'
      ? await verifier.dump(name)
      : { ...(await verifier.files.of(file)), dump: await verifier[kind](path, name) };
  const { checked, repeated, findings } = verifier;
  return { path, sha256, checked, dump, repeated, findings: distinct(findings) };
}
