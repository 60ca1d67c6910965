import { ensureElectron } from './electron';
import {
  DISPLAY_PACKAGES,
  ensureSystemPackages,
  FONT_PACKAGES,
  FUSE_PACKAGES,
  IMAGE_PACKAGES,
  INPUT_PACKAGES,
  missingPackages,
  WINDOW_PACKAGES,
  type SystemPackage,
} from './system';

/** Gets what the window needs, and `extras`. Returns why it still cannot open, if it cannot. */
export function setUpWindow(extras: readonly SystemPackage[] = []): string | undefined {
  ensureSystemPackages([...WINDOW_PACKAGES, ...FONT_PACKAGES, ...extras]);
  if (!ensureElectron()) return "Electron's binary is missing";
  const missing = missingPackages(WINDOW_PACKAGES);
  return missing.length > 0 ? `these system packages are missing: ${missing.join(' ')}` : undefined;
}

/** The same for tests, which also want a display of their own, FUSE and programs that make images. */
export function setUpTests(): string | undefined {
  return setUpWindow([...DISPLAY_PACKAGES, ...INPUT_PACKAGES, ...FUSE_PACKAGES, ...IMAGE_PACKAGES]);
}
