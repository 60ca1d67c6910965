import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { COMMANDS, type Command } from '../../electron/protocol';
import { Button, IconButton } from '../ui';
import { runCommand } from './run';

interface Props extends ComponentProps<typeof Button> {
  command: Command;
}

export function CommandButton({ command, children = COMMANDS[command].label, ...rest }: Props) {
  return (
    <Button onClick={() => runCommand(command)} {...rest}>
      {children}
    </Button>
  );
}

export function CommandIcon({ command, ...rest }: Props & { icon: LucideIcon; label?: string }) {
  const { label, shortcut } = COMMANDS[command];
  return <IconButton label={label} shortcut={shortcut} onClick={() => runCommand(command)} {...rest} />;
}
