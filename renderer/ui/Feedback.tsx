import { CircleCheck, Info, OctagonAlert, TriangleAlert, X } from 'lucide-react';
import { Progress as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { IconButton } from './Button';

export type Tone = 'info' | 'good' | 'warning' | 'danger';

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, danger: OctagonAlert };

export function ToneIcon({ tone }: { tone: Tone }) {
  const Icon = ICONS[tone];
  return <Icon aria-hidden className="toned" data-tone={tone} />;
}

interface BannerProps {
  tone: Tone;
  /** Buttons after the text. */
  actions?: ReactNode;
  onDismiss?: () => void;
  children: ReactNode;
}

export function Banner({ tone, actions, onDismiss, children }: BannerProps) {
  return (
    <div className="banner" data-tone={tone} role={tone === 'danger' ? 'alert' : undefined}>
      <ToneIcon tone={tone} />
      <div className="banner-text grow selectable">{children}</div>
      {actions}
      {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

/** `share` runs from 0 to 1. Without it, the bar only shows that work goes on. */
export function ProgressBar({ label, share }: { label: string; share?: number }) {
  const percent = share === undefined ? undefined : Math.round(Math.min(1, share || 0) * 100);
  return (
    <Radix.Root className="progress" aria-label={label} value={percent}>
      <Radix.Indicator
        className="progress-bar"
        style={percent === undefined ? {} : { width: `${percent}%` }}
      />
    </Radix.Root>
  );
}

export function EmptyState({ children }: { children: ReactNode }) {
  return <div className="empty-state">{children}</div>;
}
