# Shared by the scripts in this folder, which source it.
# shellcheck shell=bash

root=$(CDPATH='' cd -- "$(dirname "$0")/.." && pwd)
target=$root/benchmarks/target
mkdir -p "$target"

fail() {
  echo "${0##*/}: $1" >&2
  exit 2
}

# Finds SUNDIALS. The variable of that name is the installation prefix, which contains include/ and lib/.
find_sundials() {
  [ -n "${SUNDIALS:-}" ] && [ -e "$SUNDIALS/include/sundials/sundials_core.h" ] ||
    fail "set SUNDIALS to the prefix of an optimized SUNDIALS 7; see docs/benchmarks.md"
  SUNDIALS=$(CDPATH='' cd -- "$SUNDIALS" && pwd)
  export SUNDIALS
}

# Compiles the C program $2 with the compiler $1. Further arguments go to the compiler.
build_driver() {
  "$1" -O3 -march=native -fopenmp-simd -I"$SUNDIALS/include" -I"$SUNDIALS/include/suitesparse" \
    "$root/benchmarks/src/main/c/$2.c" -o "$target/$2" -L"$SUNDIALS/lib" -Wl,-rpath,"$SUNDIALS/lib" \
    -lsundials_cvode -lsundials_core "${@:3}" -lm ||
    fail "cannot build $2 with $1; see docs/benchmarks.md for the prerequisites"
}

build_peer() {
  build_driver mpicc cvode_peer -I/usr/include/hypre -lsundials_sunlinsolklu -lsundials_sunmatrixsparse \
    "$SUNDIALS/lib/libopenblas.so.0" -lHYPRE
}

# Builds the module, and replaces the shell with its class $1. Further arguments go to that class.
launch() {
  echo "${0##*/}: building..." >&2
  (cd "$root" && mvn --batch-mode --quiet -Dquick -Dmaven.test.skip -pl benchmarks -am package) \
    >"$target/build.log" 2>&1 || fail "the build failed; see $target/build.log"
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Djava.awt.headless=true -Deigenstep.root="$root" \
    -cp "$target/classes:$target/lib/*" "io.eigenstep.benchmarks.$1" "${@:2}"
}
