#!/bin/sh
# Chromium reads both switches before any of our code runs. Its log would mix with a command's messages.
app="$(dirname "$(readlink -f "$0")")/nandscope-bin"
# It refuses to start as root with its sandbox on. Other users keep it.
if [ "$(id -u)" = 0 ]; then
  exec "$app" --no-sandbox --log-level=3 "$@"
fi
exec "$app" --log-level=3 "$@"
