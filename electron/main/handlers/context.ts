import type { BrowserWindow } from 'electron';
import type { Engine } from '../../engine';
import type { WindowEvent } from '../../protocol';
import type { ChosenPaths } from '../chosen-paths';
import type { Dumps } from '../dumps';
import type { Recovery } from '../recovery';
import type { Settings } from '../settings';

/** What the handlers of requests work with. */
export interface Context {
  readonly window: BrowserWindow;
  readonly engine: Engine;
  readonly dumps: Dumps;
  readonly chosen: ChosenPaths;
  readonly settings: Settings;
  readonly recovery: Recovery;
  readonly send: (event: WindowEvent) => void;
}
