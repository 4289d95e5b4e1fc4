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

  [[nodiscard]] bool empty() const { return dense.empty(); }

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
  // Each method has its name, the event that has its effect, and the kinds of its arguments.
  // Without payloads: check.operation("add", "insert", Kind::kValue).step(&Map::add);
  using sparsecheck::Kind;
  check.operation("put", "put", Kind::kValue, Kind::kPayload).step(&Map::put);  // REPLACE
  check.operation("erase", "remove", Kind::kValue).step(&Map::erase);  // REPLACE: or kMember
  check.operation("clear", "clear").step(&Map::clear);  // REPLACE
  check.operation("contains", "contains").answer("result", &Map::contains);  // REPLACE
  // A query is the call, and then the same question put to the model, which is a std::map.
  check.operation("empty", "skip").query(&Map::empty, [](auto& model) {
    return model.empty();
  });  // REPLACE
  // A call can say what it removed: check.operation("pop", "removal").answer("left", &Map::pop);
  // If the arrays are private: check.show("live", [](auto& map) { return map.keys(); });
  check.show("dense", [](auto& map) { return map.dense; });  // REPLACE
  check.show("sparse", [](auto& map) { return map.sparse; });  // REPLACE
  check.lookup([](auto& map, auto key) { return map.find(key); });  // REPLACE
  // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
  check.code("init_empty", "StandIn<int> map;");
  check.code("put", "map.put({0}, {1});");
  check.code("erase", "map.erase({0});");
  check.code("clear", "map.clear();");
  check.code("contains", "std::cout << map.contains({0}) << std::endl;");
  check.code("empty", "std::cout << map.empty() << std::endl;");
  check.code("show size", "std::cout << map.dense.size() << std::endl;");
  check.code("show dense", "for (auto cell : map.dense) std::cout << cell << std::endl;");
  check.code("show sparse", "for (auto cell : map.sparse) std::cout << cell << std::endl;");
  check.code("show payloads", "if (auto* found = map.find({0})) std::cout << *found << std::endl;");
  check.serve();
}
