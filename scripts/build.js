// Builds into dist/ whatever is out of date: the service and command line, the main process, and the window.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { build } from 'vite';
import { isStale, ROOT } from './stale.js';

/** @type {import('vite').InlineConfig} */
const common = { configFile: false, logLevel: 'warn' };
const checks = { pluginTimings: false };

if (isStale('dist/node/cli/main.js', ['electron'])) {
  rmSync(join(ROOT, 'dist/node'), { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', join(ROOT, 'tsconfig.build.json')], { stdio: 'inherit' });
}

// A sandboxed preload script must be CommonJS. The targets are those of Electron 25, the oldest that is tested.
if (isStale('dist/main/main.cjs', ['electron/main', 'electron/api'])) {
  await build({
    ...common,
    root: join(ROOT, 'electron/main'),
    build: {
      ...{ target: 'node18', outDir: join(ROOT, 'dist/main'), emptyOutDir: true, minify: false },
      lib: { entry: ['main.ts', 'preload.ts'], formats: ['cjs'], fileName: (_, name) => `${name}.cjs` },
      rolldownOptions: { checks, external: ['electron', /^node:/] },
    },
  });
}

if (isStale('dist/renderer/index.html', ['renderer', 'electron/api'])) {
  await build({
    ...common,
    root: join(ROOT, 'renderer'),
    base: './',
    plugins: [svelte({ configFile: false })],
    build: {
      ...{ target: 'chrome114', outDir: join(ROOT, 'dist/renderer'), emptyOutDir: true },
      ...{ assetsInlineLimit: 0, chunkSizeWarningLimit: 2000, rolldownOptions: { checks } },
    },
  });
}
