#!/bin/sh
# Chromium refuses to start as root with its sandbox on, before any of our code runs. Other users keep it.
app="$(dirname "$(readlink -f "$0")")/nandscope-bin"
if [ "$(id -u)" = 0 ]; then
  exec "$app" --no-sandbox "$@"
fi
exec "$app" "$@"
