#!/usr/bin/env node
// Starts the command line, under the Node that came with the package if the system's is too old for it.
// It is CommonJS and loads little, because every command waits for it, some of them twice.
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

const OLDEST_NODE = 22;
const ROOT = dirname(__dirname);
const MAIN = join(ROOT, 'dist', 'node', 'cli', 'main.js');
const KERNELS = join(ROOT, 'native', 'build', 'Release', 'kernels.node');
const args = process.argv.slice(2);

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(3);
}

/** @returns {string} The folder of the `node` package, which the packaged app does without. */
function ownNodeFolder() {
  try {
    return dirname(require.resolve('node/package.json'));
  } catch {
    return fail(
      `SETscope needs Node ${OLDEST_NODE} or later, and this is ${process.versions.node}.` +
        (process.versions.electron ? ' Name a newer one in SETSCOPE_NODE.' : ''),
    );
  }
}

/**
 * npm may have been told to skip install scripts. These commands run them wherever the package lies.
 * @param {string | undefined} node
 */
function checkInstalled(node) {
  const commands = [
    node && !existsSync(node) && `npm --prefix "${dirname(dirname(node))}" run preinstall`,
    !existsSync(KERNELS) && `npm --prefix "${ROOT}" run postinstall`,
  ].filter(Boolean);
  if (commands.length > 0)
    fail(["SETscope's install scripts have not run. To finish installing it:", ...commands].join('\n  '));
}

/** @param {string} node */
function restartUnder(node) {
  const child = require('node:child_process').spawn(node, [__filename, ...args], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  child.on('error', (error) => fail(`SETscope could not start its own Node: ${error.message}`));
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

function start() {
  // However a launcher above us ends, its channel closes, and we end with it.
  if (process.channel) process.on('disconnect', () => process.kill(process.pid)).channel.unref();
  keepCompiledCode();
  require(MAIN);
}

if (!existsSync(MAIN))
  fail('SETscope is not built; run `npm install`, then `npm run build`, in a clone of it.');
// Any Node can print the help. After another option, `--help` might be that option's value.
if (/^(-h|--help|-V|--version)$/.test(args.find((arg) => arg.startsWith('-')) ?? '')) {
  start();
} else if (parseInt(process.versions.node) >= OLDEST_NODE) {
  checkInstalled(undefined);
  start();
} else {
  const node = join(ownNodeFolder(), 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  checkInstalled(node);
  restartUnder(node);
}
