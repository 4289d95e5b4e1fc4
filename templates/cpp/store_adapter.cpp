// Lets sparsecheck run several domains on one trail. Change the lines marked REPLACE, or drop them.
//
//   c++ -std=c++17 -O1 -o store_adapter store_adapter.cpp
//   sparsecheck check -- ./store_adapter

#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

// Delete these three types once your own have taken their place.

struct Wipeout {};

struct Trail {
  void save() { levels.emplace_back(); }

  void restore() {
    for (const auto& [size, saved] : levels.back()) {
      *size = saved;
    }
    levels.pop_back();
  }

  // For each checkpoint, what each size was before its first change.
  std::vector<std::map<int*, int>> levels{1};
};

struct StandIn {
  StandIn(Trail& shared, int n) : trail(shared), dom(n), size(n) {
    std::iota(dom.begin(), dom.end(), 0);
    map = dom;
  }

  void remove(int value) {
    trail.levels.back().emplace(&size, size);
    const int other = dom[--size];
    std::swap(dom[map[value]], dom[size]);
    std::swap(map[value], map[other]);
    if (size == 0) {
      throw Wipeout();
    }
  }

  [[nodiscard]] bool is_fixed() const { return size == 1; }

  std::vector<int> lost_since_save() {
    const auto saved = trail.levels.back().find(&size);
    const int end = saved == trail.levels.back().end() ? size : saved->second;
    return {dom.begin() + size, dom.begin() + end};
  }

  Trail& trail;
  std::vector<int> dom, map;
  int size;
};

int main() {
  SparseCheck<StandIn> check("my-store", [](auto& set) { return set.size; });  // REPLACE
  // A set is made from N and LO, its least value, which is 0 unless you declare a range.
  // Without a trail: check.start("init", ...) and check.several_sets()
  check.store(
      "init", [] { return Trail(); },  // REPLACE
      [](auto& trail, auto& args) { return StandIn(trail, args[0]); },  // REPLACE
      [](auto& trail) { trail.save(); },  // REPLACE
      [](auto& trail) { trail.restore(); });  // REPLACE
  // Each method has its name, the event that has its effect, and the kinds of its arguments.
  check.operation("remove", "remove").step(&StandIn::remove);  // REPLACE
  // A query is the call, and then the same question put to the model, which is a std::map.
  check.operation("is_fixed", "skip").query(&StandIn::is_fixed, [](auto& model) {
    return model.size() == 1;
  });  // REPLACE
  constexpr int kMaxSets = 5000;  // REPLACE: how many domains it takes
  check.declare("max_sets", kMaxSets);
  check.fails_with<Wipeout>();  // REPLACE: without it, a domain may be empty
  // If the array is private: check.show("live", [](auto& set) -> auto& { return set; });
  check.show("dom", [](auto& set) { return set.dom; });  // REPLACE
  check.show("removed", [](auto& set) { return set.lost_since_save(); });  // REPLACE
  // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
  check.code("init", "Trail trail;\nStandIn x{set}(trail, {n});");
  check.code("new", "StandIn x{set}(trail, {n});");
  check.code("use", "");
  check.code("save", "trail.save();");
  check.code("restore", "trail.restore();");
  check.code("remove", "x{set}.remove({0});");
  check.code("is_fixed", "std::cout << x{set}.is_fixed() << std::endl;");
  check.code("a wipeout", "try { {call} } catch (Wipeout) { std::cout << \"failed\\n\"; }");
  check.code("show size", "std::cout << x{set}.size << std::endl;");
  check.code("show dom", "for (auto cell : x{set}.dom) std::cout << cell << std::endl;");
  check.code("show removed",
             "for (auto cell : x{set}.lost_since_save()) std::cout << cell << std::endl;");
  check.serve();
}
