import { InputError } from '../../../core/errors';
import {
  applySteps,
  FILE_SETTINGS,
  formInEffect,
  gapsOf,
  type DumpSpec,
  type PageSizes,
  startingAt,
} from '../../../core/input';
import type { Dump, UnpackedFile } from './types';

export const PAGES_ROLE = 'pages';

const streamOf = ({ plan, original }: UnpackedFile) => ({ plan, name: original.name });

/** Takes a dump's unpacked files through the input steps. Which files those are does not depend on `settings`. */
export function assembleDump(files: readonly UnpackedFile[], settings: Omit<DumpSpec, 'paths'>): Dump {
  const withRole = (role: string) => files.filter(({ facts }) => facts.role === role);
  const parts = withRole(PAGES_ROLE);
  const paths = parts.map(({ facts }) => facts.path);
  const sideFiles = Object.fromEntries(FILE_SETTINGS.map(({ key, role }) => [key, withRole(role).at(0)]));
  const sidePaths = Object.fromEntries(
    Object.entries(sideFiles).map(([key, file]) => [key, file?.facts.path]),
  );
  const form = formInEffect({ ...settings, ...sidePaths, paths });
  const given = settings.geometry ?? {};
  const findings = files.flatMap((file) => file.findings);

  const { streams, told, used } = applySteps(
    { streams: parts.map(streamOf), told: toldSizes(parts, given) },
    form,
    {
      given,
      sideFile: (role) => streamOf(withRole(role)[0]),
      report: (found) => findings.push(found),
    },
  );
  const [{ plan }] = streams;
  return {
    plan,
    size: plan.size,
    files: files.map(({ facts }) => facts),
    originals: files.map(({ original }) => original),
    spec: { paths, ...form, ...(used && { geometry: used }) },
    geometry: told,
    gaps: gapsOf(plan),
    findings,
  };
}

/** The page sizes that the files tell. They must agree with each other, and with those given. */
function toldSizes(files: readonly UnpackedFile[], given: Partial<PageSizes>): PageSizes | undefined {
  let found: PageSizes | undefined;
  for (const { told, original } of files) {
    if (!told) continue;
    const { pageSize = told.pageSize, oobSize = told.oobSize } = found ?? given;
    if (pageSize !== told.pageSize || oobSize !== told.oobSize) {
      throw new InputError(
        `${original.name} is a capture of ${told.pageSize}+${told.oobSize}-byte pages, not ${pageSize}+${oobSize}. ` +
          'Use a layout of that geometry.',
      );
    }
    found = told;
  }
  return found;
}

/** The address on the chip at which a text capture starts. 0 for any other dump. */
export function capturedAt({ files }: Dump): number {
  return files[0].capture?.firstAddress ?? 0;
}

/** A capture with its blocks under the numbers that they have on the chip, as partition tables count them. */
export function onChip(dump: Dump): Dump {
  const start = capturedAt(dump);
  if (start === 0 || !dump.geometry || dump.spec.start !== undefined) return dump;
  const plan = startingAt(dump.plan, start, dump.geometry);
  return { ...dump, plan, size: plan.size, gaps: gapsOf(plan), spec: { ...dump.spec, start } };
}
