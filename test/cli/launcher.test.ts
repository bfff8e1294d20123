import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example, ROOT } from '../support/needs.ts';

/** The packages that a command loads from node_modules, on any of its threads. */
function packagesLoadedBy(args) {
  const log = written('loaded.txt', '');
  const hook = written(
    'hook.cjs',
    `const fs = require('node:fs');
     require('node:module').registerHooks({ load(url, context, next) {
       fs.appendFileSync(${JSON.stringify(log)}, url + '\\n');
       return next(url, context);
     } });`,
  );
  const { status, stderr } = setscope(args, { NODE_OPTIONS: `--require ${JSON.stringify(hook)}` });
  expect(status, stderr).toBe(0);
  const names = readFileSync(log, 'utf8').matchAll(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/g);
  return [...new Set(Array.from(names, ([, name]) => name))].sort();
}

test('ngspice, Yosys and the SAT solver load only when they are needed', () => {
  const netlist = written('inverter.bench', 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n');
  expect(packagesLoadedBy(['--help'])).toEqual([]);
  expect(setscope(['analyze', netlist]).status).toBe(0);
  expect(packagesLoadedBy(['analyze', netlist])).toEqual(['better-sqlite3', 'piscina']);
  expect(packagesLoadedBy(['atpg', example('rtl/buffered_latch.v')])).toEqual([
    '@yowasp/yosys',
    'better-sqlite3',
    'cadical-wasm',
    'piscina',
  ]);
});

/** A package whose install scripts were skipped, under a Node that claims to be this version. */
function launchUnfinished(nodeVersion, args) {
  const folder = newFolder();
  for (const part of ['package.json', 'bin', 'dist/node'])
    cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  mkdirSync(join(folder, 'node_modules/node'), { recursive: true });
  written('node_modules/node/package.json', '{}', folder);
  const claim = written(
    'claim.cjs',
    `Object.defineProperty(process.versions, 'node', { value: '${nodeVersion}' });`,
  );
  const launcher = join(folder, 'bin/setscope.js');
  return { folder, ...spawnSync(process.execPath, ['-r', claim, launcher, ...args], { encoding: 'utf8' }) };
}

test.each([
  ['24.0.0', [['', 'postinstall']]],
  [
    '20.19.0',
    [
      ['node_modules/node', 'preinstall'],
      ['', 'postinstall'],
    ],
  ],
])('on Node %s, skipped install scripts are named with the commands that run them', (version, scripts) => {
  const { folder, status, stderr } = launchUnfinished(version, ['info', example('crc8.bench')]);
  expect(status).toBe(3);
  expect(stderr.trim().split('\n  ').slice(1)).toEqual(
    scripts.map(([part, script]) => `npm --prefix "${join(folder, part)}" run ${script}`),
  );
});

test("an old Node prints the help itself, unless --help is an option's value", () => {
  expect(launchUnfinished('20.19.0', ['info', '--help']).stdout).toContain('Usage: setscope info');
  expect(launchUnfinished('20.19.0', ['info', 'a.v', '--top', '--help']).status).toBe(3);
});
