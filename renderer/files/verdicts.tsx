import { Check, CircleDashed, CircleHelp, LifeBuoy, type LucideIcon, OctagonX, Wrench } from 'lucide-react';
import type { FileVerdict } from '../../core/files/types';
import type { ListedEntry } from '../../core/results/files';
import type { Tone } from '../ui';

interface Look {
  readonly icon: LucideIcon;
  readonly tone?: Tone;
  readonly meaning: string;
}

/** Each verdict has a shape of its own, as well as a colour. */
export const VERDICT_LOOKS: Readonly<Record<FileVerdict, Look>> = {
  intact: { icon: Check, tone: 'good', meaning: 'Every byte passed the ECC or a checksum, with no flips.' },
  corrected: { icon: Wrench, tone: 'good', meaning: 'Every byte is right, after the ECC undid flips.' },
  rescued: {
    icon: LifeBuoy,
    tone: 'info',
    meaning: 'It was repaired beyond the strength of the ECC, and a checksum confirms the repair.',
  },
  unchecked: { icon: CircleDashed, meaning: 'Neither the ECC nor a checksum covers it.' },
  doubtful: {
    icon: CircleHelp,
    tone: 'warning',
    meaning: 'What was read is sound, but something lost may have been a newer part of it.',
  },
  damaged: { icon: OctagonX, tone: 'danger', meaning: 'Some of it is lost, or fails its checksum.' },
};

const REASONS: Partial<Record<string, string>> = {
  'lost-newer': 'Something that cannot be read may have changed it.',
  'lost-index': 'The index is lost, so it may have been deleted or replaced.',
  'lost-path': 'Its name, or that of a folder above it, is lost or unsound.',
  'erased-between': 'A newer piece of this version may have been erased since.',
  metadata: 'What describes it is unsound.',
  encrypted: 'It is encrypted.',
};

export const describeReason = (reason: string) => REASONS[reason] ?? `Cause: ${reason.replaceAll('-', ' ')}.`;

/** "deleted", "version 2". Nothing for a live entry. */
export function stateOf({ state, past }: ListedEntry): string | undefined {
  if (state === 'live') return undefined;
  return state === 'earlier' && past?.version ? `version ${past.version}` : state;
}

export function VerdictMark({ verdict, label = verdict }: { verdict: FileVerdict; label?: string }) {
  const { icon: Icon, tone } = VERDICT_LOOKS[verdict];
  return (
    <span className="verdict-mark" data-tone={tone} role="img" aria-label={label} title={label}>
      <Icon aria-hidden />
    </span>
  );
}
