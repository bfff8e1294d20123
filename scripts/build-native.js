// Compiles native/ with the node-gyp that npm carries, against headers on this machine where there are any.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isStale, ROOT } from './stale.js';

// To install from git, npm first installs in a clone that it packs and throws away. The addon is not in that pack.
const isPassingClone = process.env._PACOTE_NO_PREPARE_ !== undefined;

if (!isPassingClone && isStale('native/build/Release/kernels.node', ['native'])) {
  // The addon needs only Node-API 8, so the headers of the system's Node serve for every runtime.
  const systemNode = process.env.npm_node_execpath ?? process.execPath;
  const nodeDir = [process.env.npm_config_nodedir, dirname(dirname(systemNode))].find(
    (prefix) => prefix && existsSync(join(prefix, 'include', 'node', 'node_api.h')),
  );
  const nodeGyp = process.env.npm_config_node_gyp;
  const [command, ...before] = nodeGyp ? [systemNode, nodeGyp] : ['node-gyp'];
  const options = ['--silent', ...(nodeDir ? [`--nodedir=${nodeDir}`] : [])];
  const { status } = spawnSync(command, [...before, 'rebuild', ...options], {
    cwd: join(ROOT, 'native'),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  if (status !== 0) {
    console.error('The native kernels did not compile. They need a C++17 compiler, make and Python 3.');
    process.exit(1);
  }
}
