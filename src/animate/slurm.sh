#!/bin/sh
# Renders a film through Slurm. Submit it with `sh THIS_FILE`; doing so again makes only the frames that are missing.
set -eu
here=@@HERE@@
frames=@@FOLDER@@
tasks=@@TASKS@@

case "${1-submit}" in
render)
    cd -- "$here"
    exec @@RENDER@@ --shard="$SLURM_ARRAY_TASK_ID/$tasks"
    ;;
finish)
    cd -- "$here"
    exec @@FINISH@@
    ;;
submit)
    script=$0
    mkdir -p -- "$frames"
    set -- @@OPTIONS@@
    array=$(sbatch --parsable --job-name=tidelens --open-mode=append --output=@@TASK_LOG@@ \
        --array="0-$((tasks - 1))" "$@" @@ARRAY_OPTIONS@@ "$script" render)
    # With --clusters, sbatch prints JOB;CLUSTER, and the job's number means nothing on any other cluster.
    case $array in
    *';'*) cluster=--clusters=${array#*;} ;;
    *) cluster= ;;
    esac
    array=${array%%;*}
    # It runs however the tasks end, so that missing frames are reported and no job waits for ever.
    finish=$(sbatch --parsable --job-name=tidelens-finish --open-mode=append --output=@@FINISH_LOG@@ \
        --dependency="afterany:$array" "$@" ${cluster:+"$cluster"} "$script" finish) || {
        scancel ${cluster:+"$cluster"} "$array"
        exit 1
    }
    echo "array $array"
    echo "finish ${finish%%;*}"
    ;;
*)
    echo "usage: sh $0" >&2
    exit 2
    ;;
esac
