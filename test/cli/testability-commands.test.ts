import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { rtlExample } from '../support/testability.ts';

test('testability has its fixed keys', () => {
  const { nets } = setscopeJson([
    'testability',
    written('and.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)'),
  ]);
  expect(nets).toMatchObject([
    { name: 'a', one: 0.5, observability: 0.5, stuckAt0: 0.25, stuckAt1: 0.25 },
    { name: 'b' },
    { name: 'y', one: 0.25, observability: 1, stuckAt0: 0.25, stuckAt1: 0.75 },
  ]);
});

test('atpg writes a testbench and the mutants, and never over the source', { tags: 'slow' }, () => {
  const source = written('counter.v', readFileSync(rtlExample('counter')));
  const folder = newFolder();
  const { stdout } = setscope([
    'atpg',
    source,
    '--kinds',
    'assignment',
    '--output',
    join(folder, 'tb.v'),
    '--mutants',
    join(folder, 'mutants'),
  ]);
  expect(stdout).toMatch(/counter.v:9 +assignment +count <= count \+ 2'd1; +never assigns +detected/);
  expect(readFileSync(join(folder, 'tb.v'), 'utf8')).toContain('module counter_tb;');
  expect(readdirSync(join(folder, 'mutants'))).toHaveLength(2);
  expect(setscope(['atpg', source, '--output', source])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('never overwritten'),
  });
  expect(setscope(['atpg', source, '--kinds', 'open'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--kinds: expected one of'),
  });
});
