import { createElement, type ComponentType } from 'react';
import { EncodeDialog } from '../export/EncodeDialog';
import { ExportDialog, ExtractDialog } from '../export/ExportDialog';
import { useDialog, type DialogName } from '../state/dialogs';
import { ChipDialog } from '../tools/ChipDialog';
import { MergeDialog } from '../tools/MergeDialog';
import { MountDialog } from '../tools/MountDialog';
import { PatchDialog } from '../tools/PatchDialog';
import { TablesDialog } from '../tools/TablesDialog';
import { ShortcutsDialog } from './ShortcutsDialog';

/** Detect is no dialog: it takes the inspector's place, so that its previews can be seen. */
const DIALOGS: Partial<Record<DialogName, ComponentType>> = {
  tables: TablesDialog,
  chip: ChipDialog,
  merge: MergeDialog,
  mount: MountDialog,
  export: ExportDialog,
  extract: ExtractDialog,
  encode: EncodeDialog,
  patch: PatchDialog,
  shortcuts: ShortcutsDialog,
};

export function Dialogs() {
  const dialog = useDialog(({ open }) => open && DIALOGS[open]);
  return dialog && createElement(dialog);
}
