"""Prints the spacings that TestSpacingsAreFrozen pins, worked out from docs/streams.md alone."""
import hashlib
import math


def mul(a, b, p):
    """Multiplies polynomials over GF(2), modulo p."""
    degree, product = p.bit_length() - 1, 0
    while b:
        if b & 1:
            product ^= a
        a, b = a << 1, b >> 1
        if a >> degree:
            a ^= p
    return product


def x_to(e, p):
    power, square = 1, 2
    while e:
        if e & 1:
            power = mul(power, square, p)
        square, e = mul(square, square, p), e >> 1
    return power


def poly(*exponents):
    return sum(1 << e for e in exponents)


def binary(p, step):
    """The XOR checks, for the characteristic polynomial p."""
    reach = min(max(64, 4 * step), 512)

    def starts(n, spacing):
        y, v = x_to(spacing * step, p), [1]
        while len(v) < n:
            v.append(mul(v[-1], y, p))
        return v

    def aligned(n, spacing):
        v = starts(n, spacing)
        sums = v + [v[i] ^ v[j] for i in range(n) for j in range(i)]
        return len(set(sums)) == len(sums)

    def nearby(n, spacing):
        first, stream = x_to(reach, p), {}
        for k, term in enumerate(starts(n, spacing)):
            for _ in range(2 * reach + 1):
                stream[term], term = k, mul(term, 2, p)
        return stream[first] == 0 and not any(k and term ^ first in stream for term, k in stream.items())

    return [aligned, nearby]


def lfsr(step, *exponents):
    return [2 ** exponents[0] - 1], step, binary(poly(*exponents), step)


def minimal(y, p):
    """The minimal polynomial of y modulo p, by elimination."""
    basis, power = [], 1
    while True:
        value, terms = power, 1 << len(basis)
        for other, others in basis:
            if value ^ other < value:
                value, terms = value ^ other, terms ^ others
        if not value:
            return terms
        basis.append((value, terms))
        power = mul(power, y, p)


def taus(*components):
    product = 1
    for k, q, s in components:
        product = mul(product, minimal(x_to(s, poly(k, q, 0)), poly(k, q, 0)), 1 << 999)
    periods = [2**k - 1 for k, _, _ in components]
    return [math.lcm(*periods)] + periods, 1, binary(product, 1)


def lcg(a, m):
    """A generator of full period, whose modulus is prime or a power of two."""
    def size(x):
        return min(x % m, -x % m)

    def distances(n, spacing, reach):
        return [k * spacing + offset for k in range(1, n) for offset in range(-reach, reach + 1)]

    def pairs(n, spacing):
        jumps = [pow(a, d, m) for d in distances(n, spacing, 64)]
        return all(size(h * jump) > 128 for jump in jumps for h in range(1, 129))

    def triples(n, spacing):
        jumps = [pow(a, d, m) for d in distances(n, spacing, 0)]
        return all(size(g * y + h * z) > 16 for i, y in enumerate(jumps) for z in jumps[:i]
                   for g in range(1, 17) for h in range(-16, 17) if h)

    def low_bits(reach, times):  # the low b bits have period 2^b
        return lambda n, spacing: all(d & -d < times * n for d in distances(n, spacing, reach))

    if m % 2:
        return [m - 1], 1, [pairs, triples]
    return [m], 1, [low_bits(0, 1), pairs, triples, low_bits(64, 512)]


def choose(periods, step, checks, n):
    """Returns the spacing, its candidate's number, and whether it passes."""
    def far(n, spacing):
        return all(min(k * spacing * step % p, -k * spacing * step % p) >= min(p // (4 * n), step << 48)
                   for p in periods for k in range(1, n))

    room, best = min(periods[0] // step // n, 2**128), (-1,)
    for i in range(64):
        spacing = room - int.from_bytes(hashlib.sha256(str(i).encode()).digest(), "big") % (room // 4 + 1)
        passed = next((j for j, check in enumerate([far] + checks) if not check(n, spacing)), None)
        if passed is None:
            return spacing, i, True
        if passed > best[0]:
            best = passed, spacing, i
    return *best[1:], False


for name, design, counts in [
    ("prbs31 -w 32", lfsr(32, 31, 3, 0), [2, 32, 400]),
    ("prbs23", lfsr(1, 23, 5, 0), [64]),
    ("prbs15", lfsr(1, 15, 1, 0), [4, 40]),
    ("tausworthe", lfsr(32, 103, 30, 0), [8]),
    ("gfsr:w=32,n=250,m=103", lfsr(1, 250, 103, 0), [8]),
    ("taus88", taus((31, 13, 12), (29, 2, 4), (28, 3, 17)), [2, 16]),
    ("lfsr113", taus((31, 6, 18), (29, 2, 2), (28, 13, 7), (25, 3, 13)), [64]),
    ("lfsr258", taus((63, 1, 10), (55, 24, 5), (52, 3, 29), (47, 5, 23), (41, 3, 8)), [32]),
    ("lcg64", lcg(2862933555777941757, 2**64), [2, 32]),
    ("minstd", lcg(16807, 2**31 - 1), [300]),
    ("lcg:a=17364,m=65521", lcg(17364, 65521), [3]),
]:
    for n in counts:
        print(name, n, *choose(*design, n))
