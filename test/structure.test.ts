import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { newFolder, written } from './support/files.ts';
import { ROOT } from './support/needs.ts';

const eslint = new ESLint({ cwd: ROOT, overrideConfig: ts.configs.disableTypeChecked });

async function brokenRules(text, filePath) {
  const [{ messages }] = await eslint.lintText(`${text}\n`, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['electron/engine/analyses/fit/x.ts', '../../../store/store.ts', 1],
  ['electron/engine/base/x.ts', 'better-sqlite3', 1],
  ['electron/service/x.ts', 'electron', 1],
  ['electron/api/x.ts', '../engine/base/arrays.ts', 1],
  ['electron/main/x.ts', '../service/service.ts', 1],
  ['renderer/state/x.ts', '../../electron/engine/base/arrays.ts', 1],
  ['renderer/state/x.ts', '../../electron/api/contract.ts', 0],
  ['renderer/state/x.ts', '../../electron/presentation/wording.ts', 0],
  ['electron/service/x.ts', '../store/store.ts', 0],
  ['electron/presentation/x.ts', 'node:fs', 1],
  ['electron/engine/x.ts', './base/arrays.ts', 1],
  ['electron/engine/model/x.ts', '../formats/bench.ts', 1],
  ['electron/engine/formats/x.ts', '../model/capture.ts', 0],
  ['electron/engine/hardening/x.ts', '../../presentation/wording.ts', 1],
  ['electron/engine/analyses/latches/x.ts', '../fit/analyze.ts', 1],
  ['electron/engine/analyses/latches/x.ts', '../fit/index.ts', 0],
  ['electron/engine/analyses/fit/bdd/x.ts', '../analyze.ts', 0],
])('%s importing %s breaks %i rule', async (filePath, imported, count) => {
  expect(await brokenRules(`import '${imported}';`, filePath)).toEqual(Array(count).fill('imports/floors'));
});

test.each([
  "import type { Task } from '../model/x.ts';\nexport type Own = Task;",
  "export type Own = import('../model/x.ts').Task;",
  "export { task } from '../model/x.ts';",
  "export const task = import('../model/x.ts');",
])('a floor cannot reach upward by: %s', async (text) => {
  expect(await brokenRules(text, 'electron/engine/base/x.ts')).toEqual(['imports/floors']);
});

test.each([
  ['export const all = { ...{ a, b }, c: 1 };', 1],
  ['export const all = [...[a, b], 1];', 1],
  ['export const [c, d] = [a, b];', 1],
  ['export const c = a, d = b;', 1],
  ['[a, b] = [1, 2];', 1],
  ['[a, b] = [b, a];', 0],
  ['export const [c, d] = [a, b].map(Math.abs);', 0],
  ['export const all = { ...(a ? { b } : {}) };', 0],
])('%s breaks %i rule on plain statements', async (text, count) => {
  const broken = await brokenRules(`export let a = 0;\nexport let b = 0;\n${text}`, 'scripts/x.js');
  expect(broken).toHaveLength(count);
});

test('a cycle is found, even one of types', () => {
  const folder = newFolder();
  written('a.ts', "import type { B } from './b.ts';\nexport interface A { b: B }\n", folder);
  written('b.ts', "import type { A } from './a.ts';\nexport interface B { a: A }\n", folder);
  const options = ['--config', join(ROOT, '.dependency-cruiser.js'), '--output-type', 'json', '.'];
  const { stdout } = spawnSync(process.execPath, [join(ROOT, 'node_modules/.bin/depcruise'), ...options], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout).summary.violations.map(({ rule }) => rule.name)).toEqual(['no-cycle']);
});

test("the worker's entry lists every task, and no two have one name", () => {
  const engine = join(ROOT, 'electron/engine');
  const sources = readdirSync(engine, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(engine, name), 'utf8'));
  const tasks = sources.flatMap((text) => [...text.matchAll(/(\w+) = defineTask\(\s*'(\w+)'/g)]);
  const worker = readFileSync(join(ROOT, 'electron/service/worker.ts'), 'utf8');
  expect(tasks.length).toBeGreaterThan(30);
  expect(new Set(tasks.map(([, , name]) => name)).size).toBe(tasks.length);
  expect(tasks.map(([, task]) => task).filter((task) => !worker.includes(task))).toEqual([]);
});
