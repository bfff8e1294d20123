// Which folder may import which, types included. docs/architecture.md gives the reasons.
import { dirname, join, relative, sep } from 'node:path';
import { ROOT } from '../stale.js';

/** From the bottom up. Each may import those before it. */
const FLOORS = ['base', 'model', 'formats', 'simulate', 'characterize', 'analyses', 'hardening'];

/** Besides itself, a folder may import only these. All are in electron/, but for the renderer. */
const MAY_IMPORT = {
  api: [],
  ...Object.fromEntries(
    FLOORS.map((floor, i) => [
      `engine/${floor}`,
      ['api', ...FLOORS.slice(0, i).map((below) => `engine/${below}`)],
    ]),
  ),
  presentation: ['api', 'engine/base', 'engine/model'],
  store: ['api', 'engine'],
  service: ['api', 'engine', 'presentation', 'store'],
  cli: ['api', 'engine', 'presentation', 'service'],
  main: ['api', 'engine/base', 'presentation'],
  renderer: ['api', 'presentation'],
};

const IN_THE_WINDOW = ['api', 'presentation', 'renderer'];

const isIn = (path, folder) => path.startsWith(`${folder}/`);
const shortPath = (file) =>
  relative(ROOT, file)
    .replaceAll(sep, '/')
    .replace(/^electron\//, '');
const analysisOf = (path) => /^engine\/analyses\/[^/]+/.exec(path)?.[0];

/**
 * @param {string} file
 * @param {string} specifier
 * @returns {string | undefined} Why the file may not import that.
 */
function objectionTo(file, specifier) {
  const from = shortPath(file);
  const folder = Object.keys(MAY_IMPORT).find((each) => isIn(from, each));
  if (!folder) return `This file is in none of the folders ${Object.keys(MAY_IMPORT).join(', ')}.`;
  if (/^electron(\/|$)/.test(specifier) && folder !== 'main') return 'Only electron/main imports Electron.';
  if (/^(better-sqlite3|node:sqlite)$/.test(specifier) && folder !== 'store')
    return 'Only electron/store speaks SQL.';
  if (specifier.startsWith('node:') && IN_THE_WINDOW.includes(folder)) return 'This code runs in the window.';
  if (!specifier.startsWith('.') || specifier.endsWith('.svg')) return undefined;
  const to = shortPath(join(dirname(file), specifier));
  if (![folder, ...MAY_IMPORT[folder]].some((each) => isIn(to, each)))
    return `${folder} may import: ${MAY_IMPORT[folder].join(', ') || 'nothing of ours'}.`;
  const sibling = analysisOf(from) && analysisOf(to);
  if (sibling && sibling !== analysisOf(from) && to !== `${sibling}/index.ts`)
    return `One analysis meets another only through its index: ${sibling}/index.ts.`;
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
const floors = {
  create: (context) => ({
    'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration'({
      source,
    }) {
      const message = typeof source?.value === 'string' && objectionTo(context.filename, source.value);
      if (message) context.report({ node: source, message });
    },
  }),
};

/** @type {import('eslint').Linter.Config} */
export const importRules = {
  files: ['electron/**/*.ts', 'renderer/**/*.{ts,svelte}'],
  plugins: { imports: { rules: { floors } } },
  rules: { 'imports/floors': 'error' },
};
