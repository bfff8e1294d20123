import { join } from 'node:path';
import { configDefaults, defineConfig } from 'vitest/config';
import { isStale, ROOT } from './scripts/stale.js';
import { SuiteReporter } from './test/support/suite-reporter.ts';
import { filesOutside, SUITES, TAGS, TEST_FILES } from './test/support/suites.ts';

const BUILT_WORKER = 'dist/node/service/worker.js';

const optionsOf = (suite) => ({
  tagsFilter: [suite.filter],
  exclude: [...configDefaults.exclude, ...filesOutside(suite)],
  reporters: [new SuiteReporter(suite)],
});

// With no `--mode`, every test runs.
export default defineConfig(({ mode }) => ({
  test: {
    include: [TEST_FILES],
    tags: TAGS,
    globalSetup: 'test/support/global-setup.ts',
    // Tests start threads by the hundred, and one takes three times as long to start from the source.
    env: isStale(BUILT_WORKER, ['electron']) ? {} : { SETSCOPE_TEST_WORKER: join(ROOT, BUILT_WORKER) },
    // Node runs these as they are, from its compile cache.
    server: { deps: { external: [/\/electron\/.*\.ts$/] } },
    // Many tests keep one core busy, and the default would leave the second idle.
    maxWorkers: '100%',
    testTimeout: 300_000,
    hookTimeout: 300_000,
    reporters: 'verbose',
    ...(mode in SUITES && optionsOf(SUITES[mode])),
  },
}));
