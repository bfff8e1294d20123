// Builds into dist/ whatever is out of date: the service and command line, the main process, and the window.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { build } from 'vite';
import { isStale, ROOT } from './stale.js';

/** @type {import('vite').InlineConfig} */
const common = { configFile: false, logLevel: 'warn' };
const checks = { pluginTimings: false };
const license = { fileName: 'third-party-licenses.md' };
const NODE_ENTRIES = ['cli/main', 'service/child', 'service/call-thread', 'service/worker'];

// A CommonJS bundle starts several times sooner than its hundreds of modules, on every thread. `dependencies` stay
// outside it: they carry binaries, WebAssembly or threads of their own.
if (isStale('dist/node/cli/main.js', ['electron'])) {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  await build({
    ...common,
    root: join(ROOT, 'electron'),
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: true,
      target: 'node20',
      outDir: join(ROOT, 'dist/node'),
      emptyOutDir: true,
      license,
      rolldownOptions: {
        checks,
        input: Object.fromEntries(NODE_ENTRIES.map((name) => [name, `${name}.ts`])),
        // Beside worker.js, which service/pool-job.ts looks for in its own folder.
        output: {
          format: 'cjs',
          exports: 'named',
          entryFileNames: '[name].js',
          chunkFileNames: 'service/[name].js',
        },
      },
    },
  });
  writeFileSync(join(ROOT, 'dist/node/package.json'), '{ "type": "commonjs" }\n');
}

// A sandboxed preload script must be CommonJS. The targets are those of Electron 25, the oldest that is tested.
if (isStale('dist/main/main.cjs', ['electron'])) {
  await build({
    ...common,
    root: join(ROOT, 'electron/main'),
    build: {
      target: 'node18',
      outDir: join(ROOT, 'dist/main'),
      emptyOutDir: true,
      minify: false,
      lib: { entry: ['main.ts', 'preload.ts'], formats: ['cjs'], fileName: (_, name) => `${name}.cjs` },
      rolldownOptions: { checks, external: ['electron', /^node:/] },
    },
  });
}

if (isStale('dist/renderer/index.html', ['renderer', 'electron'])) {
  await build({
    ...common,
    root: join(ROOT, 'renderer'),
    base: './',
    plugins: [svelte({ configFile: false })],
    build: {
      target: 'chrome114',
      outDir: join(ROOT, 'dist/renderer'),
      emptyOutDir: true,
      license,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { checks },
    },
  });
}
