#!/bin/sh
# circlesieve: this header, then a gzipped tar of Deno and the program, which the first run unpacks.
id=@ID@ newline='
'
set -f

# Whether each of the folders after $1 is private to the user $me, and nobody else can replace it: every folder above it
# is no link, belongs to this user or to root, and is sticky if others can write. One ls, run through $1, lists them all.
private() {
  through=$1
  shift
  leaves=$newline unseen=$#
  for above; do
    case $above in *"$newline"*) return 1 ;; esac
    leaves=$leaves$above$newline
    while [ -n "$above" ]; do
      above=${above%/*}
      set -- "$@" "${above:-/}"
    done
  done
  listing=$(exec $through ls -ldn "$@" 2>/dev/null) || return 1
  IFS=$newline
  set -- $listing
  IFS=' '
  for line; do
    set -- $line
    case $1 in d????????[tT]*) ;; ?????w* | ????????w*) return 1 ;; d*) ;; *) return 1 ;; esac
    [ "$3" = "$me" ] || [ "$3" = 0 ] || return 1
    case $leaves in *"$newline/${line#* /}$newline"*)
      case $3$1 in "$me"drwx--[-S]---*) unseen=$((unseen - 1)) ;; *) return 1 ;; esac
    esac
  done
  [ "$unseen" -le 0 ]
}

# Sets $real to the real path of the folder $1, if that is private.
trusted() { real=$(cd -P -- "$1" 2>/dev/null && printf %s "$PWD") && private '' "$real"; }

complete_in() {
  for file in probe @FILES@; do [ -s "$1/$file" ] || return 1; done
  [ -x "$1/deno" ]
}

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
  for cache in /tmp /var/tmp; do
    cache=$cache/circlesieve-$me
    [ -d "$cache" ] || mkdir -m 700 "$cache" 2>/dev/null
    [ -w "$cache" ] && trusted "$cache" && cache=$real && return
  done
  cache=/dev/null
}

# The usual case, checked by a single process: no path has a link, env can block a signal, and the shell is one whose
# test -x sees a noexec mount.
check_quickly() {
  cache=/tmp/circlesieve-$me blocking=--block-signal=USR1
  { [ /proc/$$/exe -ef /bin/dash ] || [ /proc/$$/exe -ef /bin/bash ]; } 2>/dev/null &&
    [ -w "$cache" ] && private "env $blocking" "$folder" "$cache"
}

# Any other case. The probe is a script that does nothing, and shows whether programs may run in the folder.
check_slowly() {
  trusted "$folder" && folder=$real || return 1
  case $folder in *=*) return 1 ;; esac
  env --block-signal=USR1 "$folder/probe" 2>/dev/null && blocking=--block-signal=USR1 ||
    { blocking= && "$folder/probe" 2>/dev/null; } || return 1
  local_cache
}

# On SIGUSR1 Deno opens a debugger's port. A shell cannot block a signal, and Deno undoes one that is only ignored.
block='use POSIX; sigprocmask(SIG_BLOCK, POSIX::SigSet->new(SIGUSR1)); exec { $ARGV[0] } @ARGV'

trap '' USR1
trap 'exit 130' TERM
trap 'if [ -t 0 ] || [ -t 1 ] || [ -t 2 ]; then trap - INT; kill -INT $$; fi; exit 130' INT
PATH=/usr/bin:/bin:$PATH
export LC_ALL=C
unset CDPATH TAR_OPTIONS QUOTING_STYLE me
{ while read -r key _ me _ && [ "$key" != Uid: ]; do :; done </proc/self/status; } 2>/dev/null
[ -n "${me-}" ] || me=$(id -u)
{ read -r node </proc/sys/kernel/hostname; } 2>/dev/null || node=$(uname -n)
for first in false true; do
  for place in "c${XDG_CACHE_HOME-}" "c${HOME:+$HOME/.cache}" "t${TMPDIR-}" t/tmp t/var/tmp; do
    case $place in
      c/*) place=${place#c}/circlesieve ;;
      t/*) place=${place#t}/circlesieve-$me ;;
      *) continue ;;
    esac
    if $first; then unpack "$place" || continue; fi
    folder=$place/$id
    complete_in "$folder" && { check_quickly || check_slowly; } || continue
    # env would take such a path for a variable.
    case $folder in *=*) continue ;; esac
    # Deno reads through all of a cache's recent entries at each start, so each release has a cache to itself.
    cache=$cache/cache-$node-$id
    # No variable that is meant for Deno or Node gets through. Deno reads settings from HOME, and stops if it cannot.
    set -- $blocking HOME="$folder" DENO_DIR="$cache" DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1 \
      ${TMPDIR+"TMPDIR=$TMPDIR"} ${LD_LIBRARY_PATH+"LD_LIBRARY_PATH=$LD_LIBRARY_PATH"} ${LD_PRELOAD+"LD_PRELOAD=$LD_PRELOAD"} \
      "$folder/deno" run @FLAGS@ "$folder/@MAIN@" "$@"
    if [ -z "$blocking" ] && perl -MPOSIX -e 1 2>/dev/null; then exec perl -e "$block" env -i "$@"; fi
    exec env -i "$@"
  done
done
echo "circlesieve: cannot unpack: this file is damaged, or XDG_CACHE_HOME, HOME and TMPDIR offer no private folder with 100 MB free that allows programs to run" >&2
exit 1
