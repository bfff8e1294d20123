// Compiles native/ with the node-gyp that npm carries, against headers on this machine where there are any.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

const folder = join(import.meta.dirname, '..', 'native');
const addon = join(folder, 'build', 'Release', 'kernels.node');
const sources = readdirSync(folder).filter((name) => name !== 'build');
const isFresh =
  existsSync(addon) && sources.every((name) => statSync(join(folder, name)).mtimeMs < statSync(addon).mtimeMs);

if (!isFresh) {
  // The addon needs only Node-API 8, so the headers of the system's Node serve for every runtime.
  const systemNode = process.env.npm_node_execpath ?? process.execPath;
  const nodeDir = [process.env.npm_config_nodedir, dirname(dirname(systemNode))].find(
    (prefix) => prefix && existsSync(join(prefix, 'include', 'node', 'node_api.h')),
  );
  const nodeGyp = process.env.npm_config_node_gyp;
  const [command, ...before] = nodeGyp ? [systemNode, nodeGyp] : ['node-gyp'];
  const options = ['--loglevel=error', ...(nodeDir ? [`--nodedir=${nodeDir}`] : [])];
  const { status } = spawnSync(command, [...before, 'rebuild', ...options], { cwd: folder, stdio: 'inherit' });
  if (status !== 0) {
    console.error('The native kernels did not compile. They need a C++17 compiler, make and Python 3.');
    process.exit(1);
  }
}
