#!/usr/bin/env node
// Starts the command line, under the Node that came with the package if the system's is too old for it.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = 22;
const main = new URL('../dist/node/cli/main.js', import.meta.url);

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(3);
}

function restartUnderOwnNode() {
  const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
  const node = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  child.on('error', () => fail(`SETscope needs Node ${OLDEST_NODE} or later; \`npm install\` brings one.`));
  child.on('exit', (status, signal) => (signal ? process.kill(process.pid, signal) : process.exit(status)));
}

if (!existsSync(main)) fail('SETscope is not built; run `npm install`.');
if (parseInt(process.versions.node) < OLDEST_NODE) {
  restartUnderOwnNode();
} else {
  // However a launcher above us ends, its channel closes, and we end with it.
  if (process.channel) process.on('disconnect', () => process.kill(process.pid)).channel.unref();
  await import(main.href);
}
