#!/usr/bin/env bash
# Tests `cycterm submit` against a real Slurm of one node, which listens on loopback only and
# lives in a temporary folder. It needs root and Debian's slurm-wlm, and takes about a minute.
# With slurmdbd and mariadb-server it also tests sbatch's --clusters.
#
#   scripts/test-slurm.sh       (CYCTERM names the program; the default is a release build)
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

if [ "${1:-}" != --inside ]; then
  [ "$(id -u)" = 0 ] || fail "slurmd must run as root"
  command -v slurmctld slurmd sbatch munged | wc -l | grep -qx 4 || fail "run 'apt-get install slurm-wlm' first"
  if [ -z "${CYCTERM:-}" ]; then
    (cd "$(dirname "$0")/.." && cargo build --release --locked)
    CYCTERM=${CARGO_TARGET_DIR:-$(dirname "$0")/../target}/release/cycterm
  fi
  # Slurm binds to the address of the host's name, so the test gets a name of its own.
  CYCTERM=$(realpath "$CYCTERM") exec unshare --uts "$0" --inside
fi
hostname localhost
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SCANCEL_@}"

work=$(mktemp -d)
daemons=()
finish() {
  local status=$?
  [ ${#daemons[@]} -lt 3 ] || timeout 10 scancel --me || true
  kill "${daemons[@]}" || true
  wait
  [ "$status" = 0 ] || tail -n 15 "$work"/*.log
  rm -rf "$work"
}
trap finish EXIT

# eventually WHAT COMMAND...
eventually() {
  for _ in $(seq 600); do
    if "${@:2}" 2>/dev/null; then return; fi
    sleep 0.2
  done
  fail "waited in vain for $1"
}

export SLURM_CONF=$work/slurm.conf
port=${PORT:-16817}
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MaxArraySize=10
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=6000
PartitionName=all Nodes=localhost Default=YES MaxTime=INFINITE State=UP
EOF
chmod 755 "$work"
mkdir "$work/state" "$work/spool"
mungekey --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munged.pid" --seed-file="$work/munge.seed" >"$work/munged.log" 2>&1 &
daemons+=($!)
eventually munged test -S "$work/munge.socket"

# Slurm finds a cluster by its name only in a database.
if command -v slurmdbd mariadbd | wc -l | grep -qx 2; then
  database=(--no-defaults --user=root --datadir="$work/database" --innodb-log-file-size=8M)
  mariadb-install-db "${database[@]}" --skip-test-db >"$work/database.log" 2>&1
  password=$(od -An -N12 -tx1 /dev/urandom | tr -d ' ')
  mariadbd "${database[@]}" --socket="$work/database.socket" --bind-address=127.0.0.1 --port=$((port + 2)) \
    --skip-name-resolve >"$work/database.log" 2>&1 &
  daemons+=($!)
  eventually "the database" mariadb --no-defaults --socket="$work/database.socket" \
    --execute="GRANT ALL ON slurm_acct_db.* TO slurm@'127.0.0.1' IDENTIFIED BY '$password'"
  install -m 600 /dev/stdin "$work/slurmdbd.conf" <<EOF
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoInAddrAny
DbdHost=localhost
DbdAddr=127.0.0.1
DbdPort=$((port + 3))
PidFile=$work/slurmdbd.pid
SlurmUser=root
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StoragePort=$((port + 2))
StorageUser=slurm
StoragePass=$password
EOF
  cat >>"$SLURM_CONF" <<EOF
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort=$((port + 3))
AccountingStoragePass=$work/munge.socket
EOF
  slurmdbd -D >"$work/slurmdbd.log" 2>&1 &
  daemons+=($!)
  eventually slurmdbd sacctmgr --immediate --quiet add cluster test
fi
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$work/slurmd.log" 2>&1 &
daemons+=($!)
is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
is_empty() { is_idle && [ -z "$(squeue --noheader)" ]; }
eventually "an idle node" is_idle

# Three shards of four problems. Each problem of shard 2 uses all its time.
mkdir "$work/it's 100%a" && cd "$work/it's 100%a"
mkdir "my \$problems"
for round in 1 2 3 4; do
  echo 'ab -> ba' >"my \$problems/$round-1.txt"
  echo 'aabb -> bbbaaa' >"my \$problems/$round-2.txt"
  echo '(RULES' >"my \$problems/$round-3.srs"
done
submit() {
  "$CYCTERM" submit "my \$problems" --out results --shards 3 --strategy automata --timeout 3 --certificates proofs "$@"
}
# expect TEXT COMMAND...
expect() {
  local output
  output=$("${@:2}" 2>&1 | tr -s ' ') || true
  grep -F -- "$1" <<<"$output" || fail "expected '$1' from ${*:2}, got: $output"
}

expect "for shards 1-3 of 3" submit -- --comment=first
expect "nothing to submit" submit
eventually "the first row of shard 2" test -s results/2-of-3.jsonl
scancel "$(cut -d' ' -f2 results/jobs.txt)_2"
eventually "the end of the first job" is_empty
cp -R results before
[ "$(wc -l <before/2-of-3.jsonl)" -lt 4 ] || fail "the task was cancelled too late"
grep -q CANCELLED results/2-of-3.*.log || fail "the log does not show that the task was cancelled"

expect "for shards 2 of 3" submit
eventually "the end of the second job" is_empty
for shard in 1 2 3; do
  file=$shard-of-3.jsonl
  cmp -n "$(wc -c <"before/$file")" "before/$file" "results/$file" || fail "rows of $file have changed"
  [ "$(wc -l <"results/$file")" = 4 ] || fail "$file has not one row a problem"
done
expect "Done: 12 of 12 problems. Tasks in the queue: 0." submit
expect "results 12 0 4 4 4 0 4" "$CYCTERM" report results --html report.html
test -s report-proofs/4.html || fail "the report has no proofs"

# Options of sbatch that change what it accepts or prints. Held jobs stay in the queue.
other() { "$CYCTERM" submit "my \$problems/1-1.txt" "my \$problems/2-1.txt" --shards 2 --out "$@"; }
options=(--mem-per-cpu=500M --quiet -HQ)
if [ -e "$work/slurmdbd.conf" ]; then
  options+=(--clusters=test)
else
  echo "Left out: --clusters (needs slurmdbd and mariadb-server)"
fi
for option in "${options[@]}"; do
  expect "Submitted job" other "with$option" -- --hold "$option"
  expect "Tasks in the queue: 2." other "with$option"
done
[ ! -e with--clusters=test ] || grep -F ';test for' with--clusters=test/jobs.txt || fail "the cluster is not recorded"

# Variables override a script, but must not change which shards run, or their cores.
SBATCH_ARRAY_INX=5-7 SBATCH_CPUS_PER_GPU=2 SBATCH_TIMELIMIT=9 expect "SBATCH_TIMELIMIT=9 overrides" other variables --coq -- --hold
job=$(cut -d' ' -f2 variables/jobs.txt)
expect "[1-2] 1 9:00 3904M" squeue --noheader --jobs="$job" --format='%i %c %l %m'

other waiting -- --hold --wait >waiting.out &
waiting=$!
eventually "the record of a job that is waited for" grep -q Submitted waiting.out
expect "Tasks in the queue: 2." other waiting
scontrol release "$(cut -d' ' -f2 waiting/jobs.txt)"
wait "$waiting" || fail "submit -- --wait has failed"
expect "Done: 2 of 2" other waiting

expect "at most 9 tasks" "$CYCTERM" submit "my \$problems" --out many --shards 10
expect "for shards 1-9 of 9" "$CYCTERM" submit "my \$problems" --out many --shards 9 -- --hold
echo "Slurm: all is well."
