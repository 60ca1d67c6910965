import { gapsWithin } from '../../../core/capture/gaps';
import type { Gap } from '../../../core/capture/types';
import { InputError } from '../../../core/errors';
import { rawPageSize } from '../../../core/layout/layout';
import { splitGeometry } from './split-geometry';
import type { Dump, DumpShape, PageSizes, SourcePlan, UnpackedFile } from './types';

/** Fits a dump's files together: join them, cut header and trailer, weave the OOB in, then swap. */
export function shapeDump(files: readonly UnpackedFile[], shape: DumpShape): Dump {
  const warnings = files.flatMap((file) => file.warnings);
  const parts = files.filter(({ facts }) => facts.role === 'pages');
  const oob = files.find(({ facts }) => facts.role === 'oob');
  const interleaved = shape.join === 'interleave' && parts.length > 1;
  let geometry = capturedGeometry(files, shape, interleaved || oob !== undefined);

  const name = parts.map(({ facts }) => facts.path).join(' + ');
  // Each interleaved file is a read of its own, with its own header. Joined files are pieces of one read.
  const streams = interleaved
    ? parts.map(({ plan, facts }) => trim(plan, shape, facts.path))
    : [trim(concat(parts.map(({ plan }) => plan)), shape, name)];

  if (oob) {
    const dataSize = streams.reduce((sum, { size }) => sum + size, 0);
    geometry = splitGeometry(dataSize, oob, shape.geometry ?? {}, warnings);
  }
  let plan = streams[0];
  if (interleaved) {
    const pageBytes = oob && geometry ? geometry.pageSize : rawPageSize(requireGeometry(shape));
    const turns = streams.map(() => pageBytes);
    plan = interleave(streams, turns, `The files ${name}`, warnings);
  }
  if (oob && geometry) {
    const turns = [geometry.pageSize, geometry.oobSize];
    plan = interleave([plan, oob.plan], turns, `${name} and its OOB file ${oob.facts.path}`, warnings);
  }
  if (shape.swap) plan = swap(plan, shape.swap, name, warnings);

  return {
    plan,
    size: plan.size,
    files: files.map(({ facts }) => facts),
    originals: files.map(({ original }) => original),
    shape: {
      ...(shape.skip && { skip: shape.skip }),
      ...(shape.trailer && { trailer: shape.trailer }),
      ...(shape.swap && { swap: shape.swap }),
      ...(parts.length > 1 && { join: shape.join ?? 'concat' }),
      ...((interleaved || oob) && { geometry: geometry ?? requireGeometry(shape) }),
    },
    geometry,
    gaps: gapsOf(plan),
    warnings,
  };
}

function requireGeometry({ geometry }: DumpShape): PageSizes {
  if (!geometry?.pageSize || geometry.oobSize === undefined) {
    throw new InputError('To interleave files by page, give the page and OOB sizes (--page and --oob).');
  }
  return { pageSize: geometry.pageSize, oobSize: geometry.oobSize };
}

function capturedGeometry(
  files: readonly UnpackedFile[],
  shape: DumpShape,
  woven: boolean,
): PageSizes | undefined {
  let found: PageSizes | undefined;
  for (const { path, capture } of files.map(({ facts }) => facts)) {
    if (!capture) continue;
    if (woven)
      throw new InputError(`${path} is a text capture: it cannot be interleaved or take an OOB file.`);
    const { pageSize, oobSize } = capture;
    const expected = found ?? { pageSize, oobSize, ...shape.geometry };
    const differs = (expected.pageSize ?? pageSize) !== pageSize || (expected.oobSize ?? oobSize) !== oobSize;
    if (differs) {
      throw new InputError(
        `${path} is a capture of ${pageSize}+${oobSize}-byte pages, not ${expected.pageSize ?? pageSize}+` +
          `${expected.oobSize ?? oobSize}. Use a layout of that geometry.`,
      );
    }
    found = { pageSize, oobSize };
  }
  return found;
}

function concat(parts: readonly SourcePlan[]): SourcePlan {
  if (parts.length === 1) return parts[0];
  return { kind: 'concat', parts, size: parts.reduce((sum, { size }) => sum + size, 0) };
}

function trim(plan: SourcePlan, { skip = 0, trailer = 0 }: DumpShape, name: string): SourcePlan {
  for (const [key, bytes] of Object.entries({ skip, trailer })) {
    if (!Number.isSafeInteger(bytes) || bytes < 0) {
      throw new InputError(`${key} must be a whole number of bytes, 0 or more, not ${bytes}.`);
    }
  }
  if (skip + trailer === 0) return plan;
  if (skip + trailer >= plan.size) {
    throw new InputError(
      `${name} has ${plan.size} bytes, so skip (${skip}) and trailer (${trailer}) leave none. Make them smaller.`,
    );
  }
  return { kind: 'slice', of: plan, start: skip, size: plan.size - skip - trailer };
}

function interleave(parts: SourcePlan[], turns: number[], names: string, warnings: string[]): SourcePlan {
  const pages = parts.map(({ size }, index) => Math.floor(size / turns[index]));
  const rounds = Math.min(...pages);
  if (rounds === 0)
    throw new InputError(`${names} do not each hold a whole page. Check the page and OOB sizes.`);
  const size = rounds * turns.reduce((sum, turn) => sum + turn, 0);
  const unused = parts.reduce((sum, part) => sum + part.size, 0) - size;
  if (unused > 0) {
    warnings.push(
      `${names} hold ${pages.join(' and ')} whole pages. The first ${rounds} of each are used; ` +
        `${unused} bytes are left out.`,
    );
  }
  return { kind: 'interleave', parts, turns, size };
}

function swap(plan: SourcePlan, bits: 16 | 32, name: string, warnings: string[]): SourcePlan {
  if (bits !== 16 && bits !== 32) throw new InputError(`swap must be 16 or 32, not ${bits}.`);
  const odd = plan.size % (bits / 8);
  if (odd > 0) warnings.push(`${name} ends ${odd} bytes into a ${bits}-bit word, which is left out.`);
  return { kind: 'swap', of: plan, bits, size: plan.size - odd };
}

function gapsOf(plan: SourcePlan): readonly Gap[] {
  switch (plan.kind) {
    case 'file':
    case 'interleave':
      return [];
    case 'capture':
      return plan.index.gaps;
    case 'slice':
      return gapsWithin(gapsOf(plan.of), plan.start, plan.start + plan.size);
    case 'swap': {
      const word = plan.bits / 8;
      return gapsOf(plan.of).map(({ start, end }) => ({
        start: start - (start % word),
        end: Math.ceil(end / word) * word,
      }));
    }
    case 'concat': {
      let base = 0;
      return plan.parts.flatMap((part) => {
        const moved = gapsOf(part).map(({ start, end }) => ({ start: base + start, end: base + end }));
        base += part.size;
        return moved;
      });
    }
  }
}
