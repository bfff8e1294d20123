import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { ROOT } from './support/needs.ts';

const eslint = new ESLint({ cwd: ROOT, overrideConfig: ts.configs.disableTypeChecked });

test.each([
  ['electron/engine/ser/x.ts', '../../store/store.ts', 1],
  ['electron/engine/x.ts', 'better-sqlite3', 1],
  ['electron/service/x.ts', 'electron', 1],
  ['electron/api/x.ts', '../engine/arrays.ts', 1],
  ['electron/main/x.ts', '../service/service.ts', 1],
  ['renderer/state/x.ts', '../../electron/engine/arrays.ts', 1],
  ['renderer/state/x.ts', '../../electron/api/contract.ts', 0],
  ['electron/service/x.ts', '../store/store.ts', 0],
])('%s importing %s breaks %i rule', async (filePath, imported, count) => {
  const [{ messages }] = await eslint.lintText(`import '${imported}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill('no-restricted-imports'));
});
