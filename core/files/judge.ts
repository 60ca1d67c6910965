/** From the health of stored bytes to the verdict on a file. */
import QuickLRU from 'quick-lru';
import type { Doubt, Metadata } from '../formats/model/files';
import { health, type Health, type HealthState, runVolume, type Volume } from '../volume';
import { FILE_VERDICTS, type FileVerdict, type Judgement } from './types';

const VERDICT_OF: Record<HealthState, FileVerdict> = {
  clean: 'intact',
  corrected: 'corrected',
  rescued: 'rescued',
  unchecked: 'unchecked',
  failed: 'damaged',
  lost: 'damaged',
};

export const INTACT: Judgement = { verdict: 'intact', damaged: [] };

const rank = ({ verdict }: Judgement) => FILE_VERDICTS.indexOf(verdict);

/** Of equals, the first. */
export function worst(...judgements: Judgement[]): Judgement {
  return judgements.reduce((so, next) => (rank(next) > rank(so) ? next : so), INTACT);
}

const UNDECIDED: Judgement = { verdict: 'doubtful', damaged: [], reason: 'undecided-block' };

export function judgeContent({ state, ranges, isDoubtful }: Health): Judgement {
  const damaged = ranges.filter((range) => VERDICT_OF[range.state] === 'damaged');
  if (isDoubtful && damaged.length === 0) return UNDECIDED;
  return {
    verdict: VERDICT_OF[state],
    damaged: damaged.map(({ start, end, codewords }) => ({ start, end, codewords })),
  };
}

function healthOf(stored: Volume, { within = stored, offset, length, checksum }: Metadata): Health {
  const isThere = offset >= 0 && offset + length <= within.size;
  return health(
    runVolume(within, [isThere ? { kind: 'copied', offset, length, checksum } : { kind: 'lost', length }]),
  );
}

const codewordsOf = ({ ranges }: Health) => ranges.flatMap(({ codewords }) => codewords);

/** One packed block may describe hundreds of files in a row, along with a few others. */
const METADATA_REMEMBERED = 8;

/** Gives a function that judges the metadata of one file system. */
export function metadataJudge(stored: Volume): (metadata: readonly Metadata[]) => Judgement {
  const recent = new QuickLRU<Metadata, Health>({ maxSize: METADATA_REMEMBERED });
  return (metadata) =>
    metadata.reduce((so, each) => {
      const found = recent.get(each) ?? healthOf(stored, each);
      recent.set(each, found);
      const verdict = each.wasCorrected ? 'corrected' : VERDICT_OF[found.state];
      if (verdict !== 'damaged') return worst(so, found.isDoubtful ? UNDECIDED : { verdict, damaged: [] });
      const earlier = so.verdict === 'damaged' ? (so.codewords ?? []) : [];
      return { verdict, damaged: [], reason: 'metadata', codewords: [...earlier, ...codewordsOf(found)] };
    }, INTACT);
}

export function judgeDoubt(stored: Volume, { reason, cause }: Doubt): Judgement {
  return {
    verdict: 'doubtful',
    damaged: [],
    reason,
    codewords: cause && codewordsOf(healthOf(stored, cause)),
  };
}

/** What a folder's name passes on to all below it. Their bytes may be sound, but not the path to them. */
export function inherited(folder: Judgement): Judgement {
  return folder.verdict === 'damaged' ? { ...folder, verdict: 'doubtful', reason: 'lost-path' } : folder;
}
