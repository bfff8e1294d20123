#!/bin/sh
# The packaged app's one entry: a command goes to the command line, and anything else to the window.
folder=$(dirname "$(readlink -f "$0")")

# An AppImage may put --no-sandbox first.
first=$1
[ "$1" != --no-sandbox ] || first=$2

case $first in
  -h | --help | -V | --version) ;;
  # No command's name has a dot or a slash.
  '' | -* | *.* | */*) exec "$folder/setscope-app" "$@" ;;
esac

[ "$1" != --no-sandbox ] || shift
ELECTRON_RUN_AS_NODE=1 exec "${SETSCOPE_NODE:-$folder/setscope-app}" "$folder/resources/app/bin/setscope.js" "$@"
