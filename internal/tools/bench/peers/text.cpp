// Prints a Mersenne Twister's words, one a line: text mt19937|mt19937-64 hex|dec WORDS.
#include <cstdio>
#include <random>
#include <string>

template <class Engine> void print(const char *format, long words) {
  Engine engine(12345);
  while (words--) printf(format, (unsigned long long)engine());
}

int main(int, char **argv) {
  bool hex = std::string(argv[2]) == "hex";
  if (std::string(argv[1]) == "mt19937") {
    print<std::mt19937>(hex ? "%08llx\n" : "%llu\n", std::stol(argv[3]));
  } else {
    print<std::mt19937_64>(hex ? "%016llx\n" : "%llu\n", std::stol(argv[3]));
  }
}
