// Lets sparsecheck run a set that starts empty. Change the lines marked REPLACE, or drop them.
//
//   c++ -std=c++17 -O1 -o map_adapter map_adapter.cpp
//   sparsecheck check -- ./map_adapter

#include <cstddef>
#include <vector>

#include "sparsecheck.hpp"

// Delete this once your own class has taken its place.
template <typename Payload>
struct StandIn {
  StandIn() : sparse(4) {}

  [[nodiscard]] bool contains(std::size_t key) const {
    return key < sparse.size() && sparse[key] < dense.size() && dense[sparse[key]] == key;
  }

  Payload* find(std::size_t key) { return contains(key) ? &payloads[sparse[key]] : nullptr; }

  void put(std::size_t key, const Payload& payload) {
    if (!contains(key)) {
      while (key >= sparse.size()) {
        sparse.resize(2 * sparse.size());
      }
      sparse.at(key) = dense.size();
      dense.push_back(key);
      payloads.emplace_back();
    }
    payloads[sparse[key]] = payload;
  }

  void erase(std::size_t key) {
    if (contains(key)) {
      const std::size_t slot = sparse[key];
      sparse[dense.back()] = slot;
      dense[slot] = dense.back();
      payloads[slot] = payloads.back();
      dense.pop_back();
      payloads.pop_back();
    }
  }

  void clear() {
    dense.clear();
    payloads.clear();
  }

  std::vector<std::size_t> dense, sparse;
  std::vector<Payload> payloads;
};

int main() {
  // Tracked finds leaks, double destructions and uses after a move. A plain int works too.
  using Map = StandIn<sparsecheck::Tracked>;  // REPLACE
  SparseCheck<Map> check("my-map", [](auto& map) { return map.dense.size(); });  // REPLACE
  // Give N, which is args[0], only to a set that cannot grow, or its growth goes unchecked.
  check.start("init_empty", [](auto& /*args*/) { return Map(); });  // REPLACE
  // Without payloads: check.step("insert", [](auto& set, auto& args) { set.insert(args[0]); });
  check.step("put", [](auto& map, auto& args) { map.put(args[0], args[1]); });  // REPLACE
  check.step("remove", [](auto& map, auto& args) { map.erase(args[0]); });  // REPLACE
  check.step("clear", [](auto& map, auto&) { map.clear(); });  // REPLACE
  check.answer("contains", "result",
               [](auto& map, auto& args) { return map.contains(args[0]); });  // REPLACE
  check.declare("unguarded", std::vector{"remove"});  // REPLACE: these take absent keys too
  // If the arrays are private: check.show("live", [](auto& map) { return map.keys(); });
  check.show("dense", [](auto& map) { return map.dense; });  // REPLACE
  check.show("sparse", [](auto& map) { return map.sparse; });  // REPLACE
  check.lookup([](auto& map, auto key) { return map.find(key); });  // REPLACE
  check.serve();
}
