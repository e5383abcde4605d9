"""Sampling without replacement. Each kernel overwrites rows of uniforms with the items that they pick."""

from typing import Any

import numpy as np

from variated.kernels.arrays import Floats, Integers
from variated.kernels.compiler import inline, lazy_kernel

_EMPTY = -1


@inline
def _partner(u: float, i: int, n: int) -> Any:
    """The position, from i to n − 1, that a Fisher–Yates shuffle swaps with i."""
    return min(i + np.int64(u * (n - i)), n - 1)


@lazy_kernel("void(f8[:, ::1], i8)")
def shuffle(u: Floats, n: int) -> None:
    items = np.empty(n, np.int32)
    for row in u:
        for i in range(n):
            items[i] = i
        for i in range(row.size):
            j = np.uint64(_partner(row[i], i, n))
            row[i], items[j] = items[j], items[i]


@inline
def _slot(positions: Integers, position: int, shift: Any) -> Any:
    slot = (np.uint64(position) * np.uint64(0x9E3779B97F4A7C15)) >> shift
    while positions[slot] != position and positions[slot] != _EMPTY:
        slot = (slot + np.uint64(1)) & np.uint64(positions.size - 1)
    return slot


@lazy_kernel("void(f8[:, ::1], i8, i8)")
def shuffle_sparsely(u: Floats, n: int, bits: int) -> None:
    """The same items as `shuffle`, keeping only the moved ones, in a hash table of 2^bits slots."""
    positions, items, shift = (
        np.empty(1 << bits, np.int64),
        np.empty(1 << bits, np.int64),
        np.uint64(64 - bits),
    )
    for row in u:
        positions[:] = _EMPTY
        for i in range(row.size):
            j = _partner(row[i], i, n)
            here, there = _slot(positions, i, shift), _slot(positions, j, shift)
            row[i] = j if positions[there] == _EMPTY else items[there]
            items[there] = i if positions[here] == _EMPTY else items[here]
            positions[there] = j


@inline
def _set_leaf(tree: Floats, node: int, weight: float) -> None:
    # Adding the children again, where subtracting would leave rounding errors in place of small weights.
    tree[node] = weight
    while node > 1:
        node >>= 1
        tree[node] = tree[2 * node] + tree[2 * node + 1]


@lazy_kernel("void(f8[:, ::1], f8[::1])")
def pick_weighted(u: Floats, tree: Floats) -> None:
    """Inverts the weights that are left, item after item. Node k of `tree` is the sum of 2k and 2k + 1."""
    leaves, taken = tree.size // 2, np.empty(u.shape[1])
    for row in u:
        for i in range(row.size):
            node, rest = 1, row[i] * tree[1]
            while node < leaves:
                left = tree[2 * node]
                right = (rest >= left) & (tree[2 * node + 1] > 0.0)
                node, rest = 2 * node + right, rest - left * right
            row[i], taken[i] = node - leaves, tree[node]
            _set_leaf(tree, node, 0.0)
        for i in range(row.size):
            _set_leaf(tree, leaves + int(row[i]), taken[i])
