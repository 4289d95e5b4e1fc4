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

using sparsecheck::Kind;
using List = std::vector<std::int64_t>;

constexpr int kLargest = 9;
constexpr int kYielded = 7;
constexpr int kBreaksSize = 13;
constexpr int kBreaksLive = 14;
constexpr int kFirstChurned = 100;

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

List full(int /*trail*/, List& args) {
  List set(args[0]);
  std::iota(set.begin(), set.end(), args[1]);
  return set;
}

void with_events() {
  SparseCheck<List> check("pro\"be",
                          [](List& set) { return unless_it_holds(kBreaksSize, set).size(); });
  try {
    check.declare("maxN", kLargest);
  } catch (const std::invalid_argument&) {
    check.declare("max_n", kLargest);
  }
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

void declare_tables(SparseCheck<List>& check) {
  using Found = std::vector<std::optional<std::int64_t>>;
  auto& brief = check.handles<std::int64_t>().forget_after(2);
  auto& lasting = check.handles<std::int64_t>();
  auto& versions = check.versions();
  const auto issue = [&](List& /*set*/, auto name, auto handle) {
    brief.issue(name, handle);
    lasting.issue(name, handle);
  };
  check.operation("issue", "put", Kind::kFresh, Kind::kPayload).step(issue);
  check.operation("churn", "skip", Kind::kCount).step([&, issue](List& set, int count) {
    for (int turn = 0; turn < count; ++turn) {
      issue(set, kFirstChurned + turn, turn);
      brief.clear();
      lasting.clear();
    }
  });
  check.operation("take", "remove", Kind::kStale).answer("returned", [&](List&, auto name) {
    return brief.remove(name);
  });
  check.operation("find", "skip", Kind::kIndex).answer("returned", [&](List&, auto handle) {
    return brief.name(handle);
  });
  check.operation("get", "skip", Kind::kOutside).answer("returned", [&](List&, auto name) {
    return Found{brief.get(name), lasting.get(name)};
  });
  check.operation("bump", "skip", Kind::kValue).answer("returned", [&](List&, auto key) {
    return Found{versions.previous(key), versions.current(key), versions.bump(key)};
  });
}

void with_operations() {
  SparseCheck<List> check("probe", [](List& set) { return set.size(); });
  const auto echo = [](List& /*set*/, List& args) { return args; };
  const auto ignore = [](auto& /*subject*/) {};
  check.operation("open", "init").list().store([] { return 0; }, full, ignore, ignore);
  check.operation("of", "init_with").list().start([](List& values) { return values; });
  check.operation("keep", "intersect").list().answer("returned", echo);
  check.operation("erase", "remove").batch().answer("returned", echo);
  check.operation("fill", "put", Kind::kAbsent, Kind::kPayload)
      .batch_of_pairs()
      .answer("returned", [](List&, auto& pairs) {
        List differences;
        for (const auto& [key, payload] : pairs) {
          differences.push_back(payload - key);
        }
        return differences;
      });
  check.operation("fix", "bind", Kind::kMember).answer("failed", [](List& set, auto value) {
    return !has(set, value);
  });
  check.operation("drain", "clear").answer("visited", [](List& set) {
    return std::exchange(set, {});
  });
  check.operation("clone", "copy").step([&](List& set) { check.add([&] { return set; }); });
  check.operation("select", "use").step([](List&, int) {});
  check.operation("push", "save").step(ignore);
  check.operation("pop", "restore").step(ignore);
  check.invariant("is_small", [](List& set) { return set.size() < 3; });
  check.invariant("validate", [](List& set) { unless_it_holds(kBreaksSize, set); });
  check.show("live", [](List& set) { return set; });
  declare_tables(check);
  check.serve();
}

int main(int count, char** /*words*/) { count > 1 ? with_operations() : with_events(); }
