import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import type { AfterPackContext, Configuration } from 'electron-builder';
import type { ElectronInstall } from '../../electron/launcher/locate';
import { ICON, NOTICES } from '../paths';
import { DESKTOP_ENTRY, finishLinuxFolder } from './linux';

/** The packaged app runs its own archive and nothing else: it cannot be turned into a general Node. */
const FUSES = {
  version: FuseVersion.V1,
  resetAdHocDarwinSignature: true,
  [FuseV1Options.RunAsNode]: false,
  [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
  [FuseV1Options.EnableNodeCliInspectArguments]: false,
  [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
  [FuseV1Options.OnlyLoadAppFromAsar]: true,
  [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
};

async function afterPack(context: AfterPackContext): Promise<void> {
  const { packager, appOutDir, electronPlatformName } = context;
  // electron-builder's own fuse step comes later, when the launcher has taken the executable's name.
  await packager.addElectronFuses(context, FUSES);
  rmSync(join(packager.getResourcesDir(appOutDir), 'default_app.asar'), { force: true });
  if (electronPlatformName === 'linux') finishLinuxFolder(appOutDir);
}

export function builderConfig(electron: ElectronInstall, output: string): Configuration {
  return {
    appId: 'nandscope',
    electronDist: electron.folder,
    electronVersion: electron.version,
    electronLanguages: ['en-US', 'en'],
    directories: { output, buildResources: 'build/icons' },
    artifactName: '${name}-${version}-${os}-${arch}.${ext}',
    icon: ICON,
    files: [
      'dist',
      '!**/*.map',
      '!node_modules/7z-wasm/{bin,cli.js}',
      '!node_modules/koffi/{doc,lib,vendor}',
      '!node_modules/piscina/{benchmark,docs,scripts,src,test-jest}',
    ],
    extraResources: ['LICENSE', 'NOTICE', { from: NOTICES, to: 'THIRD-PARTY-NOTICES.txt' }],
    asar: true,
    npmRebuild: false,
    publish: null,
    afterPack,
    linux: {
      target: ['AppImage'],
      category: DESKTOP_ENTRY.Categories,
      desktop: { entry: DESKTOP_ENTRY },
      executableArgs: ['%f'],
    },
    win: { target: ['nsis', 'zip'] },
    nsis: { oneClick: false, allowToChangeInstallationDirectory: true },
    mac: { target: ['dmg', 'zip'], category: 'public.app-category.developer-tools' },
  };
}
