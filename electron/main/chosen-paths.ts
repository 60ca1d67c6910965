import type { PathUse } from '../engine/options/option';
import { Refusal } from './refusal';

export type Access = PathUse | 'reveal' | 'openReport';

/** The paths that the user has chosen, and for what. The page can name no others. */
export class ChosenPaths {
  private readonly granted = new Map<string, Set<Access>>();

  grant(paths: readonly string[], ...accesses: Access[]): void {
    for (const path of paths) {
      this.granted.set(path, new Set([...(this.granted.get(path) ?? []), ...accesses]));
    }
  }

  /** Throws unless each path, where there is one, was chosen for `access`. */
  check(access: Access, ...paths: (string | undefined)[]): void {
    for (const path of paths) {
      if (path !== undefined && !this.granted.get(path)?.has(access)) {
        throw new Refusal(`${path} was not chosen by the user for this.`);
      }
    }
  }
}
