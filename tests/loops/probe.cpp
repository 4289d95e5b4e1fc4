// See converse.py.

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

using List = std::vector<std::int64_t>;

constexpr int kLargest = 9;
constexpr int kYielded = 7;
constexpr int kBreaksSize = 13;
constexpr int kBreaksLive = 14;

struct Endless {
  Endless begin() { return *this; }
  Endless end() { return *this; }
  bool operator!=(Endless /*other*/) const { return true; }
  void operator++() {}
  int operator*() const { return kYielded; }
};

bool has(const List& set, std::int64_t value) {
  return std::find(set.begin(), set.end(), value) != set.end();
}

const List& unless_it_holds(std::int64_t unlucky, const List& set) {
  if (has(set, unlucky)) {
    throw std::runtime_error("unlucky");
  }
  return set;
}

int main() {
  SparseCheck<List> check("pro\"be",
                          [](List& set) { return unless_it_holds(kBreaksSize, set).size(); });
  try {
    check.declare("maxN", kLargest);
  } catch (const std::invalid_argument&) {
    check.declare("max_n", kLargest);
  }
  const auto full = [](int /*trail*/, List& args) {
    List set(args[0]);
    std::iota(set.begin(), set.end(), args[1]);
    return set;
  };
  check.store(
      "init", [] { return 0; }, full, [](int) {}, [](int) {});
  check.start("init_with", [](List& values) { return values; });
  check.step("copy", [&](List& set, List&) { check.add([&] { return set; }); });
  check.step("subtract", [&](List& set, List& args) {
    set.erase(std::find(set.begin(), set.end(), check.set(args[0])[0]));
  });
  check.step("clear", [](List& set, List&) {
    std::cout << "noise\n";
    set.clear();
  });
  check.step("sort", [](List&, List&) { throw std::runtime_error("it said \"no\"\ntwice"); });
  check.answer("bind", "failed", [](List& set, List& args) { return has(set, args[0]) ? 0 : 1; });
  check.answer("iterate_remove", "visited", [](List&, List&) { return Endless(); });
  check.show("live", [](List& set) { return unless_it_holds(kBreaksLive, set); });
  check.show("min", [](List& set) { return *std::min_element(set.begin(), set.end()); });
  check.show("payloads", [](List& set) {
    std::vector<std::pair<std::int64_t, int>> pairs;
    for (const auto key : set) {
      pairs.emplace_back(key, 1);
    }
    return pairs;
  });
  check.members(has);
  check.lookup([](List& set, auto key) { return has(set, key) ? std::optional(2) : std::nullopt; });
  check.serve();
}
