// A map of `Tracked` for each name in tracked.py.

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <new>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

using sparsecheck::Tracked;

static_assert(std::is_nothrow_move_constructible_v<Tracked>);
static_assert(std::is_nothrow_move_assignable_v<Tracked>);

std::string name;
// It is older than the table of `Tracked`, and uses that until the program ends.
std::vector<Tracked> latest;

// It manages its payloads' lives by hand, and is correct unless `name` says otherwise.
struct Map {
  Map() = default;
  Map(const Map&) = delete;
  Map& operator=(const Map&) = delete;

  ~Map() {
    for (std::size_t slot = 0; slot < made && name != "destructor-leaks"; ++slot) {
      cells[slot].~Tracked();
    }
    std::free(cells);
  }

  [[nodiscard]] Tracked* find(std::int64_t key) const {
    for (std::size_t slot = 0; slot < keys.size(); ++slot) {
      if (keys[slot] == key) {
        return cells + slot;
      }
    }
    return nullptr;
  }

  void put(std::int64_t key, Tracked payload) {
    if (Tracked* const cell = find(key)) {
      *cell = std::move(payload);
      return;
    }
    if (keys.size() < made) {
      cells[keys.size()] = std::move(payload);
    } else {
      grow();
      if (name == "assigns-to-raw-memory") {
        cells[made++] = payload;
      } else {
        new (cells + made++) Tracked(std::move(payload));
      }
    }
    keys.push_back(key);
  }

  // Relocates the payloads, with no constructor or destructor.
  void grow() {
    void* const larger = std::calloc(made + 1, sizeof(Tracked));
    if (made != 0) {
      std::memcpy(larger, static_cast<void*>(cells), made * sizeof(Tracked));
    }
    std::free(std::exchange(cells, static_cast<Tracked*>(larger)));
  }

  Tracked remove(std::int64_t key) {
    Tracked* const cell = find(key);
    Tracked* const last = cells + keys.size() - 1;
    keys[cell - cells] = keys.back();
    keys.pop_back();
    Tracked removed = std::move(*cell);
    if (name == "swaps" || name == "keeps-junk") {
      std::swap(*cell, *last);
    } else if (name == "copies-last") {
      *cell = *last;
    } else if (name != "leaves-a-hole") {
      *cell = std::move(*last);
    }
    if (name != "keeps-junk") {
      drop_last(*last);
    }
    return removed;
  }

  void drop_last(Tracked& last) {
    if (name != "remove-leaks") {
      last.~Tracked();
    }
    if (name == "remove-destroys-twice") {
      last.~Tracked();  // NOLINT(clang-analyzer-cplusplus.*): the fault
    }
    made -= name == "destructor-destroys-again" ? 0 : 1;
  }

  std::vector<std::int64_t> keys;
  Tracked* cells = nullptr;
  // The cells that hold an object.
  std::size_t made = 0;
};

// Inlined, the payload's whole life is in the optimiser's view.
void use_after_destruction(std::int64_t value) {
  alignas(Tracked) std::array<std::byte, sizeof(Tracked)> memory{};
  auto* const dead = new (memory.data()) Tracked(value);
  dead->~Tracked();
  Tracked other;
  // NOLINTBEGIN(clang-analyzer-cplusplus.*): the faults
  if (name == "reads-destroyed") {
    static_cast<void>(dead->get());
  } else if (name == "copies-destroyed") {
    other = *dead;
  } else if (name == "moves-destroyed") {
    const Tracked taken = std::move(*dead);
  } else if (name == "assigns-to-destroyed") {
    *dead = other;
  }
  // NOLINTEND(clang-analyzer-cplusplus.*)
}

void put(Map& map, std::int64_t key, std::int64_t payload) {
  use_after_destruction(payload);
  if (name == "statics" || name == "remove-leaks") {
    static const Tracked first = payload;
  }
  if (name == "statics") {
    latest.assign(map.keys.size() + 1, payload);
  }
  map.put(key, payload);
  if (name == "moves-to-itself") {
    *map.find(key) = std::move(*map.find(key));
    std::swap(*map.find(key), *map.find(key));
  }
}

bool compares(const Tracked& less, const Tracked& more) {
  return less < more && less <= more && more > less && more >= less && less != more && less == 0;
}

int main(int /*count*/, char** words) {
  name = words[1];
  const Tracked zero;
  SparseCheck<Map> check("tracked", [](Map& map) { return map.keys.size(); });
  check.start("init_empty", [](auto& /*args*/) { return Map(); });
  check.step("put", [](Map& map, auto& args) { put(map, args[0], args[1]); });
  check.answer("remove", "returned", [](Map& map, auto& args) { return map.remove(args[0]); });
  check.invariant("compares", [&](Map& /*map*/) { return compares(zero, 1); });
  check.lookup([](Map& map, auto key) { return map.find(key); });
  if (name == "other-views") {
    check.lookup([](Map& map, auto key) {
      return map.find(key) ? std::optional(std::cref(*map.find(key))) : std::nullopt;
    });
    check.show("payloads", [](Map& map) {
      std::vector<std::pair<std::int64_t, Tracked>> pairs;
      for (const auto key : map.keys) {
        pairs.emplace_back(key, *map.find(key));
      }
      return pairs;
    });
    check.answer(
        "remove",
        "returned", [&](Map & map, auto& args) -> auto& { return latest = {map.remove(args[0])}; });
  }
  check.serve();
}
