import { Minus, Plus } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useEffect, useRef } from 'react';
import { LIMITS } from '../../core/limits';
import { useLayoutPart } from '../state/selection';
import { IconButton } from '../ui';
import {
  addCodeword,
  codewordCount,
  removeActiveCodeword,
  selectCodeword,
  useActiveCodeword,
} from './brushStore';

export function CodewordTabs() {
  const isEmpty = useLayoutPart(({ codewords }) => codewords.length === 0);
  const active = useActiveCodeword();
  const count = useLayoutPart(codewordCount);
  const activeTab = useRef<HTMLButtonElement>(null);
  useEffect(() => void activeTab.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' }), [active]);

  return (
    <Tabs.Root
      className="codeword-tabs"
      value={String(active)}
      onValueChange={(index) => selectCodeword(Number(index))}
    >
      <span className="muted">Codeword</span>
      <Tabs.List className="segmented" aria-label="Codewords">
        {Array.from({ length: count }, (_, index) => (
          <Tabs.Trigger
            key={index}
            ref={index === active ? activeTab : undefined}
            value={String(index)}
            aria-label={`Codeword ${index + 1}`}
            aria-controls={undefined}
          >
            {index + 1}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <IconButton
        icon={Plus}
        label="Add codeword"
        shortcut="N"
        disabled={count >= LIMITS.codewordsPerPage}
        onClick={addCodeword}
      />
      <IconButton icon={Minus} label="Remove codeword" disabled={isEmpty} onClick={removeActiveCodeword} />
    </Tabs.Root>
  );
}
