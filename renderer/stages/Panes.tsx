import { Component, Fragment, useState, type ReactNode } from 'react';
import { Group, Panel, Separator, type Layout, type LayoutChangedMeta } from 'react-resizable-panels';
import { usePreferences } from '../state/preferences';
import { messageOf, request } from '../state/request';
import { Button, EmptyState } from '../ui';

/** A fault in one pane must not take the window, and the edits in it, along. */
class FaultBoundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { fault: messageOf(error) };
  }

  override render() {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <EmptyState>
        <p role="alert">This pane cannot be shown: {this.state.fault}</p>
        <Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>
      </EmptyState>
    );
  }
}

/** In pixels. A wider handle would take the drags of scroll bars and of the picture's first bytes. */
const HANDLE_REACH = { fine: 6, coarse: 16 };

interface Pane {
  readonly id: string;
  /** Pixels, which the pane keeps as the window grows, or a percentage. Without it, the pane takes the rest. */
  readonly size?: number | `${number}%`;
  readonly least: number;
  readonly content: ReactNode;
}

interface PanesProps {
  id: string;
  orientation: 'horizontal' | 'vertical';
  panes: readonly Pane[];
}

/** Panes with a handle between each two. Their sizes are remembered. */
export function Panes({ id, orientation, panes }: PanesProps) {
  const [remembered] = useState(() => usePreferences.getState().panes[id]);

  function remember(sizes: Layout, { isUserInteraction }: LayoutChangedMeta) {
    if (isUserInteraction) void request('savePanes', { group: id, sizes });
  }

  return (
    <Group
      id={`panes-${id}`}
      orientation={orientation}
      defaultLayout={remembered}
      onLayoutChanged={remember}
      resizeTargetMinimumSize={HANDLE_REACH}
    >
      {panes.map(({ id, size, least, content }, index) => (
        <Fragment key={id}>
          {index > 0 && <Separator className="pane-handle" aria-label="Resize panes" />}
          <Panel
            id={`pane-${id}`}
            defaultSize={size}
            minSize={least}
            groupResizeBehavior={typeof size === 'number' ? 'preserve-pixel-size' : 'preserve-relative-size'}
            className="pane"
          >
            <FaultBoundary>{content}</FaultBoundary>
          </Panel>
        </Fragment>
      ))}
    </Group>
  );
}
