// NTL's side of the mathematics rows: ntl RUNS TASK ARGUMENT...
// It prints the best time in seconds, and then the answer. Polynomials and bit strings are
// files or answers in hexadecimal, with coefficient i in bit i.
#include <NTL/GF2XFactoring.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using namespace NTL;

static GF2X read(const char *path) {
    std::string text;
    std::ifstream(path) >> text;
    GF2X p;
    long i = 0;
    for (auto c = text.rbegin(); c != text.rend(); ++c)
        for (int digit = std::stoi(std::string(1, *c), nullptr, 16), b = 0; b < 4; b++, i++)
            if (digit >> b & 1) SetCoeff(p, i);
    return p;
}

static std::string hex(const GF2X &p) {
    std::string text;
    for (long i = deg(p) / 4 * 4; i >= 0; i -= 4) {
        int digit = 0;
        for (int b = 0; b < 4; b++) digit |= rep(coeff(p, i + b)) << b;
        text += "0123456789abcdef"[digit];
    }
    return text;
}

static std::string terms(const GF2X &p) {
    std::string text;
    for (long e = deg(p); e >= 0; e--)
        if (IsOne(coeff(p, e))) text += e == 0 ? "+1" : e == 1 ? "+x" : "+x^" + std::to_string(e);
    return text.substr(1);
}

// primitives tests each polynomial of degree n with a constant term and an odd number of terms.
static std::string primitives(long n) {
    const long period = (1L << n) - 1;
    std::vector<long> cofactors;
    for (long rest = period, q = 3; rest > 1; q += 2) {
        if (rest % q == 0) cofactors.push_back(period / q);
        while (rest % q == 0) rest /= q;
    }
    std::string text;
    GF2X p;
    for (long bits = period + 2; bits <= 2 * period + 1; bits += 2) {
        if (!__builtin_parityl(bits)) continue;
        unsigned char bytes[8];
        for (int i = 0; i < 8; i++) bytes[i] = bits >> 8 * i;
        GF2XFromBytes(p, bytes, 8);
        if (!IterIrredTest(p)) continue;
        GF2XModulus m(p);
        if (std::none_of(cofactors.begin(), cofactors.end(), [&](long e) { return IsOne(PowerXMod(e, m)); }))
            text += terms(p) + "\n";
    }
    return text;
}

template <class Work> static void measure(int runs, Work work) {
    double best = 1e9;
    while (runs--) {
        auto start = std::chrono::steady_clock::now();
        work();
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    std::cout << best << "\n";
}

int main(int argc, char **argv) {
    if (argc < 4) return 2;
    const int runs = std::stoi(argv[1]);
    const std::string task = argv[2];
    GF2X z;
    if (task == "multiply") {
        GF2X a = read(argv[3]), b = read(argv[4]);
        measure(runs, [&] { mul(z, a, b); });
        std::cout << hex(z);
    } else if (task == "irreducible") {
        GF2X p = read(argv[3]);
        long irreducible = 0;
        measure(runs, [&] { irreducible = IterIrredTest(p); });
        std::cout << (irreducible ? "true" : "false");
    } else if (task == "recurrence") {
        const long n = std::stol(argv[4]);
        vec_GF2 bits = VectorCopy(read(argv[3]), n);
        measure(runs, [&] { MinPolySeq(z, bits, n / 2); });
        std::cout << hex(reverse(z));  // NTL gives the characteristic polynomial
    } else if (task == "jump") {
        GF2X p = read(argv[3]);
        ZZ e = power2_ZZ(std::stol(argv[4]));
        measure(runs, [&] { PowerXMod(z, e, GF2XModulus(p)); });
        std::cout << hex(z);
    } else if (task == "find") {
        std::string text;
        measure(runs, [&] { text = primitives(std::stol(argv[3])); });
        std::cout << text;
    } else {
        return 2;
    }
}
