import { builtinModules } from 'node:module';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const NODE = { regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'This folder cannot use Node.' };
const ELECTRON = { regex: '^electron(/|$)', message: 'This folder cannot use Electron.' };
const REACT = { regex: '^(react|react-dom|zustand)(/|$)', message: 'Only the renderer uses React.' };

const NODE_GLOBALS = ['process', 'Buffer', 'require', '__dirname', '__filename', 'global', 'setImmediate'];
const DOM_GLOBALS = ['window', 'document', 'navigator', 'localStorage', 'requestAnimationFrame', 'fetch'];

/** Forbids relative imports that climb into one of `names`. */
function folders(...names: string[]) {
  return {
    regex: `^(\\.\\./)+(${names.join('|')})(/|$)`,
    message: 'Imports go one way: core ← presets ← engine ← main, cli; and core, presets ← renderer.',
  };
}

function layer(folder: string, patterns: object[], forbiddenGlobals: string[]) {
  return defineConfig({
    files: [`${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...forbiddenGlobals],
    },
  });
}

const PURE = [NODE, ELECTRON, REACT];

export default defineConfig(
  globalIgnores(['dist', 'release', '.cache', 'test-results', '**/generated']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_', varsIgnorePattern: '^_$' },
      ],
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'off',
      // Playwright reads a fixture's dependencies from its destructured argument, even when it has none.
      'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }],
    },
  },
  // AssemblyScript has exact 64-bit literals.
  { files: ['**/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },

  layer('core', [...PURE, folders('presets', 'electron', 'renderer')], [...NODE_GLOBALS, ...DOM_GLOBALS]),
  layer('presets', [...PURE, folders('electron', 'renderer')], [...NODE_GLOBALS, ...DOM_GLOBALS]),
  layer(
    'electron/engine',
    [ELECTRON, REACT, folders('main', 'cli', 'preload', 'protocol', 'launcher', 'renderer')],
    DOM_GLOBALS,
  ),
  layer('electron/launcher', [ELECTRON, REACT, folders('main', 'cli', 'preload', 'renderer')], DOM_GLOBALS),
  layer('electron/cli', [ELECTRON, REACT, folders('main', 'preload', 'renderer')], DOM_GLOBALS),
  layer('electron/library', [ELECTRON, REACT, folders('main', 'cli', 'preload', 'renderer')], DOM_GLOBALS),
  layer('electron/main', [REACT, folders('cli', 'renderer')], []),
  layer('electron/preload', [NODE, REACT, folders('engine', 'main', 'cli', 'renderer')], []),
  layer('electron/protocol', [...PURE, folders('main', 'cli', 'preload', 'renderer')], NODE_GLOBALS),
  // The renderer's one view of the main process is the protocol.
  layer('renderer', [NODE, ELECTRON, folders('electron/(?!protocol$).*')], NODE_GLOBALS),
);
