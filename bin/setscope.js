#!/usr/bin/env node
// Starts the command line, under the Node that came with the package if the system's is too old for it.
// It is CommonJS and loads little, because every command waits for it, some of them twice.
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

const OLDEST_NODE = 22;
const MAIN = join(__dirname, '..', 'dist', 'node', 'cli', 'main.js');
const args = process.argv.slice(2);

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(3);
}

/** Any Node can print the help. After another option, `--help` might be that option's value. */
const asksForHelp = () => /^(-h|--help|-V|--version)$/.test(args.find((arg) => arg.startsWith('-')) ?? '');

function restartUnderOwnNode() {
  const folder = dirname(require.resolve('node/package.json'));
  const node = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  const child = require('node:child_process').spawn(node, [__filename, ...args], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  child.on('error', () => fail(`SETscope needs Node ${OLDEST_NODE} or later; \`npm install\` brings one.`));
  child.on('exit', (status, signal) => (signal ? process.kill(process.pid, signal) : process.exit(status)));
}

/** In the user's own folder: Node's default is one that others can write to. Threads take it from the environment. */
function keepCompiledCode() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  if (!caches) return;
  process.env.NODE_COMPILE_CACHE ??= join(caches, 'setscope', 'compiled');
  require('node:module').enableCompileCache?.(process.env.NODE_COMPILE_CACHE);
}

if (!existsSync(MAIN)) fail('SETscope is not built; run `npm install`.');
if (parseInt(process.versions.node) < OLDEST_NODE && !asksForHelp()) {
  restartUnderOwnNode();
} else {
  // However a launcher above us ends, its channel closes, and we end with it.
  if (process.channel) process.on('disconnect', () => process.kill(process.pid)).channel.unref();
  keepCompiledCode();
  require(MAIN);
}
