// Lets sparsecheck run a set that issues its keys. Change the lines marked REPLACE, or drop them.
//
//   c++ -std=c++17 -O1 -o slots_adapter slots_adapter.cpp
//   sparsecheck check -- ./slots_adapter

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

// Delete this once your own class has taken its place.
template <typename Payload>
struct StandIn {
  // A slot's index and its generation.
  using Handle = std::pair<std::size_t, unsigned>;

  struct Slot {
    unsigned generation = 0;
    std::optional<Payload> payload;
  };

  Handle insert(const Payload& payload) {
    if (free.empty()) {
      free.push_back(slots.size());
      slots.emplace_back();
    }
    const std::size_t index = free.back();
    free.pop_back();
    slots[index].payload = payload;
    ++size;
    return {index, slots[index].generation};
  }

  Payload* find(Handle handle) {
    Slot& slot = slots[handle.first];
    return slot.generation == handle.second && slot.payload ? &*slot.payload : nullptr;
  }

  std::optional<Payload> erase(Handle handle) {
    if (find(handle) == nullptr) {
      return std::nullopt;
    }
    Slot& slot = slots[handle.first];
    slot.generation += 1;
    free.push_back(handle.first);
    --size;
    return std::exchange(slot.payload, std::nullopt);
  }

  void clear() {
    each([this](Handle handle, const Payload& /*payload*/) { erase(handle); });
  }

  void sort_free_list() { std::sort(free.rbegin(), free.rend()); }

  template <typename Visit>
  void each(Visit visit) {
    for (std::size_t index = 0; index < slots.size(); ++index) {
      if (const auto& payload = slots[index].payload) {
        visit(Handle{index, slots[index].generation}, *payload);
      }
    }
  }

  std::vector<Slot> slots;
  std::vector<std::size_t> free;
  std::size_t size = 0;
};

int main() {
  using sparsecheck::Kind;
  // Tracked finds leaks, double destructions and uses after a move. A plain int works too.
  using Map = StandIn<sparsecheck::Tracked>;  // REPLACE
  SparseCheck<Map> check("my-slots", [](auto& map) { return map.size; });  // REPLACE
  // sparsecheck's keys are names, and this table has the handle of each.
  // If handles recur by design, add .forget_after(k).
  auto& handles = check.handles<Map::Handle>();  // REPLACE

  check.start("init_empty", [](auto& /*args*/) { return Map(); });  // REPLACE
  check.operation("issue", "put", Kind::kFresh, Kind::kPayload)
      .step([&](auto& map, auto name, int payload) {
        handles.issue(name, map.insert(payload));  // REPLACE
      });
  check.operation("replace", "put", Kind::kMember, Kind::kPayload)
      .step([&](auto& map, auto name, int payload) {
        *map.find(*handles.get(name)) = payload;  // REPLACE
      });
  check.operation("take", "remove", Kind::kValue).answer("returned", [&](auto& map, auto name) {
    const auto handle = handles.remove(name);
    return handle ? map.erase(*handle) : std::nullopt;  // REPLACE
  });
  check.step("clear", [&](auto& map, auto&) {
    map.clear();  // REPLACE
    handles.clear();
  });
  check.operation("sort_free_list", "skip").step(&Map::sort_free_list);  // REPLACE
  // A set that reuses its slots never needs more than it once had entries.
  check.invariant("no_lost_slot", [&](auto& map) {
    bool holds = true;
    map.each([&](auto handle, auto&) { holds &= handle.first < handles.peak(); });  // REPLACE
    return holds;
  });
  check.show("payloads", [&](auto& map) {
    std::vector<std::pair<std::int64_t, std::int64_t>> pairs;
    map.each([&](auto handle, auto& payload) {  // REPLACE
      pairs.emplace_back(handles.name(handle), payload);
    });
    return pairs;
  });
  check.lookup([&](auto& map, auto name) {
    const auto handle = handles.get(name);
    return handle ? map.find(*handle) : nullptr;  // REPLACE
  });
  // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
  check.code("init_empty", "StandIn<int> slots;");
  check.code("issue", "auto h{0} = slots.insert({1});");
  check.code("replace", "*slots.find(h{0}) = {1};");
  check.code("take", "std::cout << slots.erase(h{0}).value_or(-1) << std::endl;");
  check.code("clear", "slots.clear();");
  check.code("sort_free_list", "slots.sort_free_list();");
  check.code("show size", "std::cout << slots.size << std::endl;");
  check.code("show payloads",
             "if (auto* found = slots.find(h{0})) std::cout << *found << std::endl;");
  check.code("show handle", "std::cout << h{0}.first << ' ' << h{0}.second << std::endl;");
  check.code("show broken", "std::cout << slots.slots.size() << std::endl;");
  check.serve();
}
