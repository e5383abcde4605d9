# shellcheck shell=sh
# Numba's cache serves only the very CPU model that it was made for, so the image compiles for whole
# classes of CPU instead. Every level gives the same bits.

KERNELS=/opt/variated/kernels

# Those that this CPU can run, best first.
supported_levels() {
    ld.so --help | sed -n 's/^ *\(x86-64-v[34]\) (supported.*/\1/p'
    echo generic
}

use_level() {
    export NUMBA_CPU_NAME="$1" NUMBA_CPU_FEATURES=""
    # LLVM would otherwise use only half of each AVX-512 register.
    [ "$1" != x86-64-v4 ] || NUMBA_CPU_FEATURES=-prefer-256-bit
}
