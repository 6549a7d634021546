#!/bin/sh
# circlesieve: this header, then a gzipped tar of Deno and the program, which the first run unpacks.
id=@ID@ newline='
'
set -f

# Sets $real to the real path of the folder $1, and $me to this user's number, if the folder is private to this user
# and nobody else can replace it: each folder above belongs to this user or to root, and is sticky if others can write.
trusted() {
  listing=$(
    cd -P -- "$1" 2>/dev/null && [ -O . ] || exit 1
    set -- .
    above=${PWD%/} up=..
    while [ -n "$above" ]; do
      set -- "$@" "$up"
      above=${above%/*} up=$up/..
    done
    printf '%s\n' "$PWD"
    LC_ALL=C exec ls -ldn "$@"
  ) || return 1
  IFS=$newline
  set -- $listing
  IFS=' '
  real=$1 user=
  shift
  for line; do
    set -- $line
    [ -n "$user" ] || case $1 in drwx--[-S]---*) user=$3 me=$3 ;; *) return 1 ;; esac
    [ "$3" = "$user" ] || [ "$3" = 0 ] || return 1
    case $1 in ?????????[tT]*) ;; ?????w* | ????????w*) return 1 ;; esac
  done
}

complete_in() { [ -x "$1/deno" ] && [ -s "$1/probe" ] && [ -s "$1/@MAIN@" ] && [ -s "$1/@WORKER@" ]; }

# Unpacks beside $1/$id and renames, so that the folder is whole or absent however many runs race or die.
unpack() (
  umask 077
  mkdir -p -- "$1" 2>/dev/null && [ -w "$1" ] && trusted "$1" && home=$real || exit 1
  find "$home" -maxdepth 1 -name 'unpack.*' -mmin +60 -exec rm -rf {} + 2>/dev/null
  draft=$(mktemp -d "$home/unpack.XXXXXX" 2>/dev/null) || exit 1
  trap 'rm -rf "$draft"' EXIT
  trap 'exit 130' INT TERM HUP
  # Where no program may run, nothing large is written.
  probe=$draft/$id/probe
  mkdir "$draft/$id" && echo '#!/bin/sh' >"$probe" && chmod 700 "$probe" && "$probe" 2>/dev/null || exit 1
  tail -c +@PAYLOAD@ <"$0" | tar -xozf - -C "$draft/$id" 2>/dev/null || exit 1
  complete_in "$draft/$id" || exit 1
  if [ -e "$home/$id" ] && ! { complete_in "$home/$id" && trusted "$home/$id"; }; then
    mv "$home/$id" "$draft/broken" 2>/dev/null
  fi
  mv "$draft/$id" "$home/" 2>/dev/null || :
)

# Sets $cache to a private folder on this node for Deno's SQLite caches, which hang on NFS. Without one, Deno keeps none.
local_cache() {
  { read -r node </proc/sys/kernel/hostname; } 2>/dev/null || node=$(uname -n)
  for cache in /tmp /var/tmp; do
    cache=$cache/circlesieve-$me
    [ -d "$cache" ] || mkdir -m 700 "$cache" 2>/dev/null
    [ -w "$cache" ] && trusted "$cache" && cache=$real/cache-$node && return
  done
  cache=/dev/null/none
}

# A shell cannot block a signal, and Deno undoes a signal that is only ignored.
block='use POSIX; sigprocmask(SIG_BLOCK, POSIX::SigSet->new(SIGUSR1)); exec { $ARGV[0] } @ARGV'

trap '' USR1
trap 'exit 130' TERM
trap 'if [ -t 0 ] || [ -t 1 ] || [ -t 2 ]; then trap - INT; kill -INT $$; fi; exit 130' INT
PATH=/usr/bin:/bin:$PATH
unset CDPATH TAR_OPTIONS me
for first in false true; do
  for place in "c${XDG_CACHE_HOME-}" "c${HOME:+$HOME/.cache}" "t${TMPDIR-}" t/tmp t/var/tmp; do
    case $place in
      c/*) place=${place#c}/circlesieve ;;
      t/*) place=${place#t}/circlesieve-${me:=$(id -u)} ;;
      *) continue ;;
    esac
    if $first; then unpack "$place" || continue; fi
    complete_in "$place/$id" && trusted "$place/$id" && folder=$real || continue
    # env would take such a path for a variable.
    case $folder in *=*) continue ;; esac
    # The probe runs because some shells' test -x does not see a noexec mount. On SIGUSR1 Deno opens a debugger's port.
    blocking=
    if env --block-signal=USR1 "$folder/probe" 2>/dev/null; then
      blocking=--block-signal=USR1
    elif ! "$folder/probe" 2>/dev/null; then
      continue
    fi
    local_cache
    # No variable that is meant for Deno or Node gets through. Deno reads settings from HOME, and stops if it cannot.
    set -- $blocking HOME="$folder" DENO_DIR="$cache" DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1 \
      ${TMPDIR+"TMPDIR=$TMPDIR"} ${LD_LIBRARY_PATH+"LD_LIBRARY_PATH=$LD_LIBRARY_PATH"} ${LD_PRELOAD+"LD_PRELOAD=$LD_PRELOAD"} \
      "$folder/deno" run @FLAGS@ "$folder/@MAIN@" "$@"
    if [ -z "$blocking" ] && perl -MPOSIX -e 1 2>/dev/null; then exec env LC_ALL=C perl -e "$block" env -i "$@"; fi
    exec env -i "$@"
  done
done
echo "circlesieve: cannot unpack: this file is damaged, or XDG_CACHE_HOME, HOME and TMPDIR offer no private folder with 100 MB free that allows programs to run" >&2
exit 1
