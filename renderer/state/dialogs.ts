import { create } from 'zustand';

export type DialogName =
  'detect' | 'tables' | 'chip' | 'merge' | 'mount' | 'export' | 'extract' | 'encode' | 'patch' | 'shortcuts';

/** At most one dialog is mounted at a time. */
export const useDialog = create<{ open?: DialogName }>(() => ({}));

export const openDialog = (open: DialogName) => useDialog.setState({ open });
export const closeDialog = () => useDialog.setState({ open: undefined });
