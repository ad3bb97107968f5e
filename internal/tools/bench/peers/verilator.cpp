// Clocks the Verilated module "core" until it has given as many words as the argument says,
// and prints their checksum, as driver.v does.
#include <cinttypes>
#include <cstdio>
#include <cstdlib>

#include "Vcore.h"

int main(int argc, char **argv) {
  if (argc != 2) {
    std::fprintf(stderr, "usage: %s WORDS\n", argv[0]);
    return 2;
  }
  Vcore core;
  auto clock = [&core] {
    core.clk = 0;
    core.eval();
    core.clk = 1;
    core.eval();
  };
  core.en = 1;
  core.rst = 1;
  clock();
  core.rst = 0;
  uint64_t sum = 0;
  for (uint64_t left = std::strtoull(argv[1], nullptr, 10); left > 0; clock()) {
    if (core.valid) {
      sum = 3 * sum + core.data;
      left--;
    }
  }
  core.final();
  std::printf("%016" PRIx64 "\n", sum);
}
