// Stands in for panels that are not written yet. It goes once nothing imports it.
const Nothing = () => null;
const nothing = (_argument?: unknown) => {};

export {
  Nothing as ChipMap, Nothing as FlipHistogram, Nothing as DetectPanel, Nothing as ConfigEditor, Nothing as HexGrid, Nothing as Inspector,
  Nothing as PaintBar, Nothing as PagePicture, Nothing as PresetPanel, Nothing as ChipDialog, Nothing as MergeDialog, Nothing as MountDialog, Nothing as TablesDialog,
  nothing as goToPage, nothing as openGoTo, nothing as openSearch, nothing as setView,
};
export const INSPECT_KEY = 'V';
export const ROLE_INFO: Record<string, { label: string; key: string }> = {};
