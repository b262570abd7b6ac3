#!/usr/bin/env bash
# Puts the site where Trunk serves it from.
set -euo pipefail
# shellcheck source=scripts/lib/setup.sh
source "$(dirname "$0")/setup.sh"
need_web_tools
build_site "$TRUNK_STAGING_DIR"
