import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

const LAYERS = ['main', 'cli', 'api', 'service', 'store', 'engine', 'renderer'];

/**
 * Lets a folder import only the named layers of ours. Electron is for `main` alone, and SQLite for `store`.
 * @param {string} layer
 * @param {string[]} allowed
 */
function importsOf(layer, allowed) {
  const others = LAYERS.filter((other) => other !== layer && !allowed.includes(other));
  const forbidden = [
    {
      regex: `^\\.\\./(.*/)?(${others.join('|')})/`,
      message: `${layer} may import: ${allowed.join(', ') || 'nothing of ours'}.`,
    },
    layer !== 'main' && { regex: '^electron(/|$)', message: 'Only electron/main imports Electron.' },
    layer !== 'store' && {
      regex: '^(better-sqlite3|node:sqlite)$',
      message: 'Only electron/store speaks SQL.',
    },
    ['api', 'renderer'].includes(layer) && { regex: '^node:', message: 'This code runs in the window.' },
  ];
  return {
    files: [layer === 'renderer' ? 'renderer/**/*.{ts,svelte}' : `electron/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: forbidden.filter(Boolean) }] },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'release', 'native/build', 'test-results']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['electron/**/*.ts', 'renderer/**/*.{ts,svelte}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      'max-lines': ['error', 400],
    },
  },
  {
    files: ['renderer/**/*.{ts,svelte}'],
    extends: [svelte.configs.recommended],
    languageOptions: { globals: globals.browser },
  },
  { files: ['renderer/**/*.{svelte,svelte.ts}'], languageOptions: { parserOptions: { parser: ts.parser } } },
  { files: ['electron/{engine,store,api}/**/*.ts'], rules: { 'no-console': 'error' } },
  importsOf('api', []),
  importsOf('disk', []),
  importsOf('engine', ['api']),
  importsOf('store', ['api', 'engine']),
  importsOf('service', ['api', 'engine', 'store']),
  importsOf('cli', ['api', 'service', 'engine']),
  importsOf('main', ['api']),
  importsOf('renderer', ['api']),
);
