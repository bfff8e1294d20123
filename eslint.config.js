import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importRules } from './scripts/lint/imports.js';
import { plainStatements } from './scripts/lint/plain-statements.js';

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
  { files: ['electron/{engine,store,api,presentation}/**/*.ts'], rules: { 'no-console': 'error' } },
  importRules,
  plainStatements,
);
