// Times a generator that fills a buffer again and again: bulk NAME FILLS WORDS.
// Prints the nanoseconds that the fills took, and a checksum of the last.
//
// Each peer stores 32-bit words, its cheapest form, and may be inlined into the loop.
#define HAVE_INLINE
#include <gsl/gsl_rng.h>

#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

// L'Ecuyer's recurrence in 64-bit integers, from a seed of 12345.
struct MRG32k3a {
  static constexpr int64_t m1 = 4294967087, m2 = 4294944443;
  int64_t x[3] = {12345, 12345, 12345}, y[3] = {12345, 12345, 12345};

  uint32_t operator()() {
    // Adding a multiple of m keeps each sum positive, which spares a correction.
    int64_t p = uint64_t(1403580 * x[1] + 810728 * (m1 - x[0])) % m1;
    int64_t q = uint64_t(527612 * y[2] + 1370589 * (m2 - y[0])) % m2;
    x[0] = x[1], x[1] = x[2], x[2] = p;
    y[0] = y[1], y[1] = y[2], y[2] = q;
    return p - q + (m1 & (p - q - 1) >> 63);
  }
};

template <class Next> void measure(Next next, long fills, long size) {
  std::vector<uint32_t> words(size);
  auto start = std::chrono::steady_clock::now();
  for (long i = 0; i < fills; i++) {
    for (auto &word : words) word = next();
    asm volatile("" : : "r"(words.data()) : "memory");  // no fill may be optimised away
  }
  std::chrono::nanoseconds took = std::chrono::steady_clock::now() - start;
  uint64_t sum = 0;
  for (auto word : words) sum = 3 * sum + word;
  printf("%" PRId64 " %016" PRIx64 "\n", int64_t(took.count()), sum);
}

int main(int, char **argv) {
  std::string name = argv[1];
  long fills = std::stol(argv[2]), size = std::stol(argv[3]);
  if (name == "mt19937") {
    measure(std::mt19937(12345), fills, size);
  } else if (name == "mrg32k3a") {
    measure(MRG32k3a(), fills, size);
  } else {
    gsl_rng *rng = gsl_rng_alloc(name == "taus88" ? gsl_rng_taus2 : gsl_rng_taus113);
    gsl_rng_set(rng, 12345);
    measure([rng] { return gsl_rng_get(rng); }, fills, size);
  }
}
