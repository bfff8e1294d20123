// Preloaded into a process under test. It counts the calls that write in KILL_FOLDER, and sends SIGKILL at call number
// KILL_AT, halfway through the bytes if it has any. A timer would hit such a call only by luck.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static long count;

static int is_last(const char *call, const char *path) {
  const char *folder = getenv("KILL_FOLDER");
  if (strncmp(path, folder, strlen(folder)) != 0) return 0;
  // The test reads these lines to learn how many calls there are, and in which one the process died.
  dprintf(STDERR_FILENO, "write %ld: %s .%s\n", ++count, call, path + strlen(folder));
  return count == atol(getenv("KILL_AT"));
}

static int is_last_on(const char *call, int descriptor) {
  char link[32], path[PATH_MAX] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return readlink(link, path, sizeof path - 1) > 0 && is_last(call, path);
}

static int die(void) { return raise(SIGKILL); }

ssize_t pwrite64(int descriptor, const void *bytes, size_t length, off64_t offset) {
  if (!is_last_on("pwrite", descriptor)) return REAL(pwrite64)(descriptor, bytes, length, offset);
  REAL(pwrite64)(descriptor, bytes, length / 2, offset);
  return die();
}

ssize_t write(int descriptor, const void *bytes, size_t length) {
  if (!is_last_on("write", descriptor)) return REAL(write)(descriptor, bytes, length);
  REAL(write)(descriptor, bytes, length / 2);
  return die();
}

int fsync(int descriptor) { return is_last_on("fsync", descriptor) ? die() : REAL(fsync)(descriptor); }
int unlink(const char *path) { return is_last("unlink", path) ? die() : REAL(unlink)(path); }
int link(const char *from, const char *to) { return is_last("link", to) ? die() : REAL(link)(from, to); }
int rename(const char *from, const char *to) { return is_last("rename", to) ? die() : REAL(rename)(from, to); }
