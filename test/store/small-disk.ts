/** Real disks that are full or read-only: a tmpfs in a private mount namespace, which ends with the test. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newFolder } from '../support/files.ts';
import { lacks } from '../support/needs.ts';

const UNSHARE = ['--map-root-user', '--mount'];

export const canMount = !lacks(
  'a mount namespace',
  spawnSync('unshare', [...UNSHARE, 'mount', '-t', 'tmpfs', 'tmpfs', tmpdir()]).status === 0,
);

/** Root may write anywhere, but not from a user namespace in which it is nobody. */
export const UNPRIVILEGED = process.getuid?.() === 0 ? ['unshare', '--user'] : [];
export const canDropRoot = !lacks(
  'a user namespace',
  UNPRIVILEGED.length === 0 || spawnSync('unshare', ['--user', 'true']).status === 0,
);

/** A program that is run behind `enter` finds the disk at `folder`; this process finds it at `seen`. */
export async function smallDisk(options = 'size=2m') {
  const folder = newFolder();
  const script = 'mount -t tmpfs -o "$1" tmpfs "$0" && echo mounted && exec cat';
  const holder = spawn('unshare', [...UNSHARE, 'sh', '-c', script, folder, options]);
  await once(holder.stdout, 'data');
  const seen = join('/proc', String(holder.pid), 'root', folder);
  const enter = ['nsenter', '--target', String(holder.pid), '--user', '--mount', '--preserve-credentials'];
  const filler = join(seen, 'filler');
  return {
    folder,
    seen,
    enter,
    fill(freeKb = 0) {
      rmSync(filler, { force: true });
      const { bavail, bsize } = statfsSync(seen);
      writeFileSync(filler, Buffer.alloc(bavail * bsize - freeKb * 1024));
    },
    free: () => rmSync(filler),
    remount(mode) {
      const { status, stderr } = spawnSync(enter[0], [
        ...enter.slice(1),
        'mount',
        '-o',
        `remount,bind,${mode}`,
        folder,
      ]);
      if (status !== 0) throw new Error(String(stderr));
    },
    remove: () => holder.stdin.end(),
  };
}
