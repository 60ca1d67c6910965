import { Eraser, MousePointer2 } from 'lucide-react';
import { Toolbar } from 'radix-ui';
import type { ReactNode } from 'react';
import { rawPageSize } from '../../core/layout/layout';
import type { Role } from '../../core/layout/roles';
import { showRange } from '../state/cursor';
import { currentLayout } from '../state/selection';
import { Tooltip } from '../ui';
import { CommandField } from '../ui/CommandField';
import { INSPECT_KEY, pickTool, type Tool, useBrush } from './brushStore';
import { CodewordTabs } from './CodewordTabs';
import './paint.css';
import { parseRange } from './rangeText';
import { ROLE_INFO } from './roleNames';
import { brushStroke, commitStroke } from './stroke';
import { useBrushKeys } from './useBrushKeys';

const BRUSHES = Object.keys(ROLE_INFO) as Role[];

export function PaintBar() {
  useBrushKeys();
  return (
    <div className="paint-bar">
      <Toolbar.Root className="brushes" aria-label="Brushes">
        <ToolButton
          tool="inspect"
          label="Inspect"
          meaning="Inspect: select without painting"
          shortcut={INSPECT_KEY}
        >
          <MousePointer2 aria-hidden />
        </ToolButton>
        {BRUSHES.map((role) => {
          const { label, meaning, key } = ROLE_INFO[role];
          return (
            <ToolButton key={role} tool={role} label={label} meaning={meaning} shortcut={key}>
              {role === 'none' ? <Eraser aria-hidden /> : <span className="swatch" data-role={role} />}
              <span className="brush-name">{label}</span>
            </ToolButton>
          );
        })}
      </Toolbar.Root>
      <CommandField
        label="Range to paint"
        placeholder="Range a–b"
        title="Type 512-525 or 0x200+13, and press Enter to paint it"
        onRun={paintTyped}
      />
      <CodewordTabs />
    </div>
  );
}

function paintTyped(text: string) {
  const range = parseRange(text, rawPageSize(currentLayout().geometry));
  if (typeof range === 'string') return range;
  const stroke = brushStroke(range);
  commitStroke(stroke);
  showRange(range);
  if (!stroke) return 'Selected. Pick a brush to paint it.';
}

interface ToolButtonProps {
  tool: Tool;
  label: string;
  meaning: string;
  shortcut: string;
  children: ReactNode;
}

function ToolButton({ tool, label, meaning, shortcut, children }: ToolButtonProps) {
  const pressed = useBrush((state) => state.tool === tool);
  return (
    <Tooltip text={meaning} shortcut={shortcut}>
      <Toolbar.Button
        className="button"
        data-variant="quiet"
        data-tool={tool}
        aria-label={label}
        aria-pressed={pressed}
        aria-keyshortcuts={shortcut}
        onClick={() => pickTool(tool)}
      >
        {children}
      </Toolbar.Button>
    </Tooltip>
  );
}
