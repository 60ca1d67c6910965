import { X } from 'lucide-react';
import { Dialog as Radix, Popover as RadixPopover } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { Button } from './Button';
import { useFocusReturn } from './useFocusReturn';

/** Escape in a field that holds typed text drops that text, and closes nothing. */
function spareForTyping(event: KeyboardEvent) {
  if (event.target instanceof HTMLElement && event.target.dataset.typing === 'true') event.preventDefault();
}

interface DialogProps {
  title: string;
  /** One line under the title. */
  description: string;
  onClose: () => void;
  /** Buttons, the primary one last. */
  footer?: ReactNode;
  width?: number;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is mounted. A stray click beside it does not close it. */
export function Dialog({ title, description, onClose, footer, width = 520, children }: DialogProps) {
  useFocusReturn();
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        {/* Radix's own overlay injects a style element, which the CSP forbids. */}
        <div className="dialog-overlay" />
        <Radix.Content
          className="dialog"
          style={{ width }}
          onInteractOutside={(e) => e.preventDefault()}
          onEscapeKeyDown={spareForTyping}
        >
          <div className="dialog-header">
            <Radix.Title className="dialog-title">{title}</Radix.Title>
            <Radix.Description className="muted">{description}</Radix.Description>
          </div>
          <div className="dialog-body stack">{children}</div>
          {footer && <div className="dialog-footer row">{footer}</div>}
          <Radix.Close asChild>
            <Button variant="quiet" icon={X} className="icon-button dialog-close" aria-label="Close dialog" />
          </Radix.Close>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface PopoverProps extends Pick<RadixPopover.PopoverProps, 'open' | 'onOpenChange'> {
  label: string;
  trigger: ReactElement;
  side?: 'bottom' | 'right';
  width?: number;
  children: ReactNode;
}

export function Popover({ label, trigger, side, width = 300, children, ...control }: PopoverProps) {
  return (
    <RadixPopover.Root {...control}>
      <RadixPopover.Trigger asChild>{trigger}</RadixPopover.Trigger>
      <RadixPopover.Portal>
        <RadixPopover.Content
          className="popover stack"
          aria-label={label}
          style={{ width }}
          side={side}
          align="start"
          sideOffset={6}
          collisionPadding={8}
          onEscapeKeyDown={spareForTyping}
        >
          {children}
        </RadixPopover.Content>
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}
