#!/usr/bin/env bash
# Sourced by the scripts that need a throwaway server.

# Enters a scratch folder, starts the given binary there on loopback, and sets `url`.
# The server and the folder go when the script ends.
start_server() {
    scratch=$(mktemp -d)
    cd "$scratch" || exit
    touch server.log
    "$1" serve --listen 127.0.0.1:0 --database-url sqlite://ganc.db >server.log 2>&1 &
    server=$!
    trap 'kill "$server" && wait "$server"; rm -rf "$scratch"' EXIT

    for _ in {1..300}; do
        url=$(grep -Eo -m1 'http://127\.0\.0\.1:[0-9]+' server.log) && break
        sleep 0.1
    done
    if [[ -z $url ]]; then
        cat server.log >&2
        exit 1
    fi
    export no_proxy=127.0.0.1${no_proxy:+,$no_proxy}
}
