"""Prime factors of numbers up to 2^53, which decide the period of a congruential generator."""

import itertools
import math

# Miller–Rabin with these bases is exact below 3.8 × 10^18 (Jaeschke, 1993; Jiang and Deng, 2014).
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)


def prime_factors(number: int) -> set[int]:
    if number == 1:
        return set()
    divisor = next((prime for prime in _SMALL_PRIMES if number % prime == 0), None)
    if divisor is not None:
        return {divisor} | prime_factors(number // divisor)
    if _is_prime(number):
        return {number}
    divisor = _proper_divisor(number)
    return prime_factors(divisor) | prime_factors(number // divisor)


def _is_prime(odd: int) -> bool:
    twos = ((odd - 1) & (1 - odd)).bit_length() - 1
    core = (odd - 1) >> twos
    return all(
        pow(base, core, odd) == 1 or any(pow(base, core << step, odd) == odd - 1 for step in range(twos))
        for base in _SMALL_PRIMES
    )


def _proper_divisor(composite: int) -> int:
    """Pollard's rho."""
    increments = itertools.count(1)
    divisor = composite
    while divisor == composite:
        increment, slow, fast, divisor = next(increments), 2, 2, 1
        while divisor == 1:
            slow = (slow * slow + increment) % composite
            fast = (fast * fast + increment) % composite
            fast = (fast * fast + increment) % composite
            divisor = math.gcd(slow - fast, composite)
    return divisor
