import { ChevronLeft, ChevronRight } from 'lucide-react';
import { IconButton } from '../../ui';
import { formatCount } from '../../ui/format';

/** Text is laid out a part at a time, which keeps a file of any size quick. */
export const PART_BYTES = 64 * 1024;

export const partStart = (offset: number) => offset - (offset % PART_BYTES);

export function Parts({ start, size, onGo }: { start: number; size: number; onGo: (start: number) => void }) {
  if (size <= PART_BYTES) return null;
  const end = Math.min(size, start + PART_BYTES);
  return (
    <div className="preview-line row small">
      <span className="muted grow">
        Bytes {formatCount(start)}–{formatCount(end - 1)} of {formatCount(size)}
      </span>
      <IconButton
        icon={ChevronLeft}
        label="Previous part"
        disabled={start === 0}
        onClick={() => onGo(start - PART_BYTES)}
      />
      <IconButton icon={ChevronRight} label="Next part" disabled={end === size} onClick={() => onGo(end)} />
    </div>
  );
}
