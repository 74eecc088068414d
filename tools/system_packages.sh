#!/bin/sh
# Installs the programs that some groups of tests need, where that takes no questions: as root, with apt.
# It never fails: the tests name any group that they have to skip.

missing=""
command -v chromium >/dev/null || command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null ||
    missing="$missing chromium"
command -v redis-server >/dev/null || missing="$missing redis-server"
[ -n "$TAKTLINE_TEST_POSTGRES_URL" ] || command -v initdb >/dev/null ||
    ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || missing="$missing postgresql"
[ -n "$missing" ] || exit 0

if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Some tests need programs that this machine lacks:$missing"
    exit 0
fi
export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
for package in $missing; do
    echo "Installing $package"
    apt-get install -qq -y --no-install-recommends "$package" >/dev/null || echo "Could not install $package"
done
