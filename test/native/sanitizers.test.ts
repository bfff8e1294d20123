/** Builds the kernels with the address and undefined-behaviour sanitizers, and runs their tests on that build. */
// @module-tag slow
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../electron/engine/base/package-root.ts';
import { newFolder } from '../support/files.ts';
import { lacks } from '../support/needs.ts';

const run = (command, args, env = {}) =>
  promisify(execFile)(command, args, { cwd: PACKAGE_ROOT, env: { ...process.env, ...env } });
const libraryOf = (name) =>
  spawnSync('g++', [`-print-file-name=${name}`], { encoding: 'utf8' }).stdout?.trim() ?? '';
// The C++ library must be there from the start too, or the sanitizer cannot pass exceptions on.
const PRELOADED = ['libasan.so', 'libstdc++.so'].map(libraryOf);
const NODE_HEADERS = [
  process.env.npm_config_nodedir ?? '',
  join(process.env.npm_node_execpath ?? process.execPath, '../..'),
]
  .map((prefix) => join(prefix, 'include/node'))
  .find((folder) => existsSync(join(folder, 'node_api.h')));

const KERNEL_TESTS = [
  'test/native/arguments.test.ts',
  'test/native/instruction-sets.test.ts',
  'test/engine/simulate/logic/logic-block.test.ts',
  'test/engine/simulate/transient/strike-simulator.test.ts',
];

test.skipIf(
  lacks("g++ with its sanitizers, and Node's headers", PRELOADED.every(existsSync) && NODE_HEADERS),
)(
  'the kernels run clean under the sanitizers',
  async () => {
    const addon = join(newFolder(), 'kernels.node');
    await run('g++', [
      '-std=c++17',
      '-Og',
      '-shared',
      '-fPIC',
      '-w',
      '-Wno-psabi',
      '-o',
      addon,
      '-fsanitize=address,undefined,float-cast-overflow',
      '-fno-sanitize-recover=all',
      '-D_GLIBCXX_ASSERTIONS',
      // Inlining the whole solver would take the compiler minutes here.
      '-DSETSCOPE_NO_FLATTEN',
      '-DNAPI_VERSION=8',
      '-DNAPI_CPP_EXCEPTIONS',
      '-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL',
      '-I',
      NODE_HEADERS,
      '-I',
      dirname(createRequire(import.meta.url).resolve('node-addon-api')),
      ...globSync('native/*.cc', { cwd: PACKAGE_ROOT }),
    ]);
    const report = join(newFolder(), 'report.json');
    const options = ['--maxWorkers=1', '--reporter=dot', '--reporter=json', `--outputFile.json=${report}`];
    const { stderr } = await run(
      process.execPath,
      ['node_modules/vitest/vitest.mjs', 'run', ...options, ...KERNEL_TESTS],
      // Node itself leaves memory to the system at its end.
      { SETSCOPE_KERNELS: addon, LD_PRELOAD: PRELOADED.join(' '), ASAN_OPTIONS: 'detect_leaks=0' },
    );
    const { testResults, numPassedTests, numTotalTests } = JSON.parse(readFileSync(report, 'utf8'));
    expect(testResults.map(({ status }) => status)).toEqual(KERNEL_TESTS.map(() => 'passed'));
    expect(numPassedTests).toBe(numTotalTests);
    expect(stderr).not.toMatch(/Sanitizer|runtime error/);
  },
  900_000,
);
