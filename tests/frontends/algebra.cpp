// An adapter for each name in algebra.txt. See judge.py.

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

using Map = std::map<std::int64_t, std::int64_t>;
using Check = SparseCheck<Map>;
using sparsecheck::Kind;

template <typename Test>
std::vector<std::int64_t> keys_that(const Map& map, Test test) {
  std::vector<std::int64_t> keys;
  for (const auto& entry : map) {
    if (test(entry.first)) {
      keys.push_back(entry.first);
    }
  }
  return keys;
}

std::vector<std::int64_t> keys(const Map& map) {
  return keys_that(map, [](auto) { return true; });
}

std::vector<std::int64_t> part(const Map& map, std::int64_t bound, bool is_upper) {
  return keys_that(map, [=](auto key) { return (key > bound) == is_upper; });
}

std::optional<std::int64_t> next_above(const Map& map, std::int64_t bound) {
  const auto next = map.upper_bound(bound);
  return next == map.end() ? std::nullopt : std::optional(next->first);
}

void with_queries(Check& check, const std::string& name) {
  check.several_sets();
  check.operation("equals", "skip", Kind::kSet)
      .query(
          [&](Map& map, std::int64_t number) {
            const Map& other = check.set(number);
            return std::includes(other.begin(), other.end(), map.begin(), map.end()) &&
                   (name == "subset-is-equal" || map.size() == other.size());
          },
          [](auto& model, auto other) { return model == model.set(other); });
  check.operation("next", "skip", Kind::kValue)
      .query(
          [&](Map& map, auto bound) {
            return next_above(map, name == "next-is-the-bound" ? bound - 1 : bound);
          },
          next_above);
  check.operation("keys", "skip").query(keys, [&](auto& model) {
    return keys(name == "model-raises" ? model.set(-1) : model);
  });
}

void with_effects(Check& check, const std::string& name) {
  check.step("remove", [](Map& map, auto& args) { map.erase(args[0]); });
  check.operation("remove", "remove", Kind::kValue).answer("result", [](Map& map, auto key) {
    return map.erase(key);
  });
  check.operation("merge", "addition", Kind::kSet)
      .joined([](auto& model, auto other) { return model.set(other); })
      .step([&](Map& map, auto other) {
        for (const auto& [key, payload] : check.set(other)) {
          map[key] = payload;
        }
      });
  const auto shared = [](bool is_shared) {
    return [=](auto& model, auto other) {
      return keys_that(model.set(other),
                       [&](auto key) { return (model.count(key) > 0) == is_shared; });
    };
  };
  check.operation("xor", "change", Kind::kSet)
      .left(shared(true))
      .joined(shared(false))
      .step([&](Map& map, auto other) {
        const bool is_spared = name == "xor-spares-itself" && &map == &check.set(other);
        for (const auto key : keys(is_spared ? Map() : check.set(other))) {
          if (map.erase(key) == 0) {
            map[key] = 0;
          }
        }
      });
}

void with_pop(Check& check, const std::string& name) {
  const auto pop = [&](Map& map) -> std::optional<std::pair<std::int64_t, std::int64_t>> {
    if (map.empty()) {
      return name == "pop-invents-a-key" ? std::optional(std::pair(0, 0)) : std::nullopt;
    }
    const auto node = map.extract(map.begin());
    return std::pair(node.key(), name == "pop-forgets-payload" ? 0 : node.mapped());
  };
  auto popping = check.operation("pop", "removal");
  if (name == "no-left") {
    popping.step(pop);
  } else {
    (name == "left-twice" ? popping.left(keys) : popping).answer("left", pop);
  }
}

void serve(const std::string& name) {
  const bool fails = name.rfind("fails", 0) == 0;
  const bool refuses = fails || name == "never-emptied";
  Check check("algebra", [](Map& map) { return map.size(); });
  check.start("init_empty", [](auto&) { return Map(); });
  check.step("put", [](Map& map, auto& args) { map[args[0]] = args[1]; });
  check.operation("cut", "removal", Kind::kValue, Kind::kFlag)
      .left(part)
      .step([&](Map& map, std::int64_t bound, bool is_upper) {
        for (const auto key : part(map, bound, is_upper)) {
          map.erase(key);
        }
        if (refuses && map.size() <= (name == "fails-too-soon" ? 1U : 0U)) {
          throw std::range_error("a wipe-out");
        }
      });
  if (fails) {
    check.fails_with<std::range_error>();
  } else if (refuses) {
    check.declare("wipeout", "never");
  } else {
    with_queries(check, name);
    with_effects(check, name);
    with_pop(check, name);
  }
  constexpr std::pair kRange{-9, 99};
  check.declare("range", kRange);
  check.show("payloads", [](Map& map) { return map; });
  check.serve();
}

int main(int /*count*/, char** words) { serve(words[1]); }
