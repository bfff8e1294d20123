#!/bin/sh
# The command line of the packaged app, in Contents/Resources/bin. It may be called through a link.
contents=$(dirname "$(readlink -f "$0")")/../..
ELECTRON_RUN_AS_NODE=1 exec "${SETSCOPE_NODE:-$contents/MacOS/SETscope}" "$contents/Resources/app/bin/setscope.js" "$@"
