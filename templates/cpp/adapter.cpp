// Lets sparsecheck run a solver's domain. Change the lines marked REPLACE, or drop them.
//
//   c++ -std=c++17 -O1 -o adapter adapter.cpp
//   sparsecheck check -- ./adapter

#include <climits>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

// Delete this once your own class has taken its place. The members are the start of dom.
struct StandIn {
  StandIn(int n, std::int64_t least) : lo(least), dom(n), map(n), size(n) {
    std::iota(dom.begin(), dom.end(), lo);
    std::iota(map.begin(), map.end(), 0);
  }

  [[nodiscard]] bool contains(int value) const {
    return lo <= value && value - lo < static_cast<int>(map.size()) && map[value - lo] < size;
  }

  void remove(int value) {
    if (contains(value)) {
      move(value, --size);
    }
  }

  void bind(int value) {
    move(value, 0);
    size = 1;
  }

  void save() { trail.push_back(size); }

  void restore() {
    size = trail.back();
    trail.pop_back();
  }

  void move(int value, int slot) {
    const int other = dom[slot];
    std::swap(dom[map[value - lo]], dom[slot]);
    std::swap(map[value - lo], map[other - lo]);
  }

  std::int64_t lo;
  std::vector<int> dom, map, trail;
  int size;
};

int main() {
  SparseCheck<StandIn> check("my-set", [](auto& set) { return set.size; });  // REPLACE
  check.start("init", [](auto& args) { return StandIn(args[0], args[1]); });  // REPLACE: N and LO
  check.step("remove", [](auto& set, auto& args) { set.remove(args[0]); });  // REPLACE
  check.step("bind", [](auto& set, auto& args) { set.bind(args[0]); });  // REPLACE
  check.step("save", [](auto& set, auto&) { set.save(); });  // REPLACE
  check.step("restore", [](auto& set, auto&) { set.restore(); });  // REPLACE
  check.declare("unguarded", std::vector{"remove"});  // REPLACE: these take absent values too
  check.declare("range", std::pair{INT_MIN, INT_MAX});  // REPLACE: without it, values count from 0
  // If the arrays are private: check.show("live", [](auto& set) -> auto& { return set; });
  check.show("dom", [](auto& set) { return set.dom; });  // REPLACE
  check.show("map", [](auto& set) { return set.map; });  // REPLACE
  check.members([](auto& set, int value) { return set.contains(value); });  // REPLACE
  // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
  check.code("init", "StandIn domain({n}, {lo});");
  check.code("remove", "domain.remove({0});");
  check.code("bind", "domain.bind({0});");
  check.code("save", "domain.save();");
  check.code("restore", "domain.restore();");
  check.code("show size", "std::cout << domain.size << std::endl;");
  check.code("show dom", "for (auto cell : domain.dom) std::cout << cell << std::endl;");
  check.code("show map", "for (auto cell : domain.map) std::cout << cell << std::endl;");
  check.code("show members", "std::cout << domain.contains({0}) << std::endl;");
  check.serve();
}
