// An adapter for each name in verdicts.txt. See judge.py.

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sparsecheck.hpp"

enum class Key : std::int16_t {};

constexpr char kIndex = 7;
constexpr int kReach = 1000;
constexpr std::int64_t kFar = std::int64_t{1} << 53;

struct Announced {
  explicit Announced(std::string called) : name(std::move(called)) {
    std::cout << name << " made\n";
  }
  Announced(const Announced&) = delete;
  Announced& operator=(const Announced&) = delete;
  ~Announced() { std::cout << name << " gone\n"; }

  std::string name;
};

// A correct set. Removed keys stay behind the members, as in a domain.
struct Hashed {
  Hashed(std::int64_t n, std::int64_t least) {
    for (std::int64_t offset = 0; offset < n; ++offset) {
      put(least + offset, 0);
    }
  }

  void put(std::int64_t key, std::int64_t payload) {
    if (slots.emplace(key, keys.size()).second) {
      keys.push_back(key);
    }
    if (payloads.insert_or_assign(key, payload).second) {
      move(key, size++);
    }
  }

  void remove(std::int64_t key) {
    payloads.erase(key);
    move(key, --size);
  }

  void move(std::int64_t key, std::size_t slot) {
    const std::int64_t other = keys[slot];
    std::swap(keys[slot], keys[slots[key]]);
    std::swap(slots[key], slots[other]);
  }

  std::vector<std::int64_t> keys;
  std::unordered_map<std::int64_t, std::size_t> slots;
  std::map<std::int64_t, std::int64_t> payloads;
  std::size_t size = 0;
  std::unique_ptr<Announced> announced;
};

using Check = SparseCheck<Hashed>;
using Args = Check::Args;

const auto& keys(const Hashed& set) { return set.keys; }
const auto& slots(const Hashed& set) { return set.slots; }
const auto& payloads(const Hashed& set) { return set.payloads; }

std::int64_t* find(Hashed& set, std::int64_t key) {
  return set.payloads.count(key) == 0 ? nullptr : &set.payloads[key];
}

void with_removal(Check& check) {
  check.step("remove", [](Hashed& set, Args& args) { set.remove(args[0]); });
  check.declare("range", std::pair{-kReach, kReach});
}

void as_growing_map(Check& check) {
  check.start("init_empty", [](Args&) { return Hashed(0, 0); });
  check.step("put", [](Hashed& set, Args& args) { set.put(args[0], args[1]); });
}

void as_map(Check& check) {
  as_growing_map(check);
  with_removal(check);
}

void as_classic_map(Check& check) {
  as_map(check);
  check.show("dense", keys);
}

void as_domain(Check& check) {
  check.start("init", [](Args& args) { return Hashed(args[0], args[1]); });
  with_removal(check);
  check.show("dom", keys);
}

void own_types(Check& check, bool expected) {
  as_map(check);
  check.show("dense", [](Hashed& set) {
    std::vector<Key> dense;
    for (const auto key : set.keys) {
      dense.push_back(static_cast<Key>(key));
    }
    return dense;
  });
  check.show("sparse", [](Hashed& set) {
    std::map<Key, std::optional<std::size_t>> sparse;
    for (const auto& [key, slot] : set.slots) {
      sparse[static_cast<Key>(key)] = slot < set.size ? std::optional(slot) : std::nullopt;
    }
    return sparse;
  });
  check.show("payloads", [](Hashed& set) {
    return std::vector<std::tuple<int, double>>(set.payloads.begin(), set.payloads.end());
  });
  check.show("min", [](Hashed& set) { return std::optional(set.payloads.begin()->first); });
  check.answer("contains", "result", [expected](Hashed& set, Args& args) {
    return std::optional((find(set, args[0]) != nullptr) == expected);
  });
}

void own_operations(Check& check, bool is_lazy) {
  check.operation("reserve", "init_empty").start([](auto, auto least) { return Hashed(0, least); });
  check.operation("set", "put").step(&Hashed::put);
  check.operation("erase", "remove").batch().answer("returned", [=](Hashed& set, Args& erased) {
    Args returned;
    for (const auto key : erased) {
      returned.push_back(set.payloads[key]);
      if (!is_lazy || returned.size() == 1) {
        set.remove(key);
      }
    }
    return returned;
  });
  check.operation("has", "contains").answer("result", [](Hashed& set, auto key) {
    return set.payloads.count(key);
  });
  check.invariant("has_size", [](Hashed& set) { return set.size == set.payloads.size(); });
  check.show("payloads", payloads);
}

// A handle is its name, plus 100 for each renewal. The set keeps it as the name's payload.
void with_handles(Check& check, const std::string& flaw) {
  using sparsecheck::Kind;
  auto& handles = check.handles<std::int64_t>();
  const auto issue = [&handles](Hashed& set, std::int64_t name, std::int64_t handle) {
    set.put(name, handle);
    handles.issue(name, handle);
  };
  const int rise = flaw == "idle-renewal" ? 0 : 100;
  const int error = flaw == "unissued-handle" ? 700 : 0;
  check.start("init_empty", [](Args&) { return Hashed(0, 0); });
  check.operation("issue", "insert", Kind::kFresh).step([=](Hashed& set, auto name) {
    issue(set, name, name);
  });
  check.operation("renew", "skip", Kind::kMember).step([=, &handles](Hashed& set, auto name) {
    issue(set, name, handles.remove(name).value_or(0) + rise);
  });
  check.show("live", [error, &handles](Hashed& set) {
    Args names;
    for (const auto& entry : set.payloads) {
      names.push_back(handles.name(entry.second + error));
    }
    return names;
  });
  check.members([flaw, &handles](Hashed& set, std::int64_t name) {
    const auto handle = handles.get(name);
    return handle && (flaw == "old-handle-lives" || handle == set.payloads[name]);
  });
}

template <typename Handle>
void issue_twice(Check& check, Handle handle) {
  check.step("clear", [handle, &handles = check.handles<Handle>()](Hashed&, Args&) {
    handles.issue(0, handle);
    handles.issue(1, handle);
  });
}

struct Bytes {
  char index;
  char generation;
  bool operator<(const Bytes& other) const { return index < other.index; }
};

void lifetimes(Check& check) {
  const auto make_set = [made = std::make_shared<int>()](Announced& /*trail*/, Args& /*args*/) {
    Hashed set(0, 0);
    set.announced = std::make_unique<Announced>("set " + std::to_string((*made)++));
    return set;
  };
  const auto ignore = [](Announced& /*trail*/) {};
  check.store(
      "init", [] { return Announced("trail"); }, make_set, ignore, ignore);
}

// Those that differ in how the set is called or shown. False if the name is none of them.
bool declare_view(Check& check, const std::string& name) {
  if (name == "hashed-map") {
    as_classic_map(check);
    check.show("sparse", slots);
    check.show("payloads", payloads);
  } else if (name == "listed-entries") {
    as_classic_map(check);
    check.show("sparse", [](Hashed& set) {
      return std::vector<std::pair<int, int>>(set.slots.begin(), set.slots.end());
    });
  } else if (name == "hashed-domain") {
    as_domain(check);
    check.show("map", slots);
  } else if (name == "stale-index") {
    as_classic_map(check);
    check.show("sparse", payloads);
  } else if (name == "map-as-dense") {
    as_map(check);
    check.show("dense", slots);
  } else if (name == "own-types" || name == "negated-result") {
    own_types(check, name == "own-types");
  } else if (name == "lookup-alone") {
    as_map(check);
    check.lookup(find);
  } else if (name == "payloads-alone") {
    as_map(check);
    check.show("payloads", payloads);
  } else if (name == "lookup-misses-a-key") {
    as_classic_map(check);
    check.show("payloads", payloads);
    check.lookup([](Hashed&, std::int64_t) { return std::optional<int>(); });
  } else if (name == "lookup-or-contains") {
    as_map(check);
    check.show("payloads", payloads);
    check.members([](Hashed& set, std::int64_t key) { return set.payloads.count(key); });
    check.lookup([](Hashed&, std::int64_t) { return std::optional<int>(); });
  } else if (name == "entries-miss-a-key") {
    as_classic_map(check);
    check.show("payloads", [](Hashed& set) {
      return set.size == 0 ? Check::Pairs() : Check::Pairs(set.size, *set.payloads.begin());
    });
    check.lookup(find);
  } else if (name == "renewed-handle" || name == "idle-renewal" || name == "old-handle-lives" ||
             name == "unissued-handle") {
    with_handles(check, name);
  } else if (name == "own-operations" || name == "lazy-batch") {
    own_operations(check, name == "lazy-batch");
  } else {
    return false;
  }
  return true;
}

// Those that add one flawed operation or invariant to a map. False if the name is none of them.
bool declare_flaw(Check& check, const std::string& name) {
  const auto ignore = [](Hashed& /*set*/) {};
  if (name == "wrong-returned") {
    check.answer("remove", "returned", [](Hashed& set, Args& args) {
      set.remove(args[0]);
      return Args();
    });
  } else if (name == "short-drain") {
    check.answer("clear", "visited", [](Hashed& set, Args&) {
      set = Hashed(0, 0);
      return Args();
    });
  } else if (name == "broken-invariant") {
    check.invariant("is_small", [](Hashed& set) { return set.size < 2; });
  } else if (name == "no-result") {
    check.answer("contains", "result", [](Hashed&, Args&) { return std::optional<bool>(); });
  } else if (name == "no-visits") {
    check.answer("clear", "visited", [](Hashed&, Args&) { return std::optional<Args>(); });
  } else if (name == "visiting-insert") {
    check.operation("add", "insert").answer("visited", [](Hashed&, auto key) { return Args{key}; });
  } else if (name == "silent-contains") {
    check.operation("has", "contains").step([](Hashed&, int) {});
  } else if (name == "pair-handle") {
    issue_twice(check, std::pair{kIndex, 3});
  } else if (name == "struct-handle") {
    issue_twice(check, Bytes{kIndex, '*'});
  } else if (name == "unknown-event") {
    check.operation("take", "remov").step(ignore);
  } else if (name == "declared-twice") {
    check.operation("take", "remove").step(ignore);
    check.operation("take", "remove").step(ignore);
  } else if (name == "without-call") {
    static_cast<void>(check.operation("take", "remove"));
  } else if (name == "misfit-call") {
    check.operation("swap", "skip").step(&Hashed::put);
  } else if (name == "step-as-start") {
    check.operation("take", "remove").start([] { return Hashed(0, 0); });
  } else if (name == "batch-without-pairs") {
    static_cast<void>(check.operation("extend", "put").batch());
  } else if (name == "pairs-without-put") {
    static_cast<void>(check.operation("erase", "remove").batch_of_pairs());
  } else if (name == "copy-not-added") {
    check.several_sets();
    check.operation("clone", "copy").step(ignore);
  } else {
    return false;
  }
  return true;
}

// Those that differ in what is declared of a domain.
void declare_domain(Check& check, const std::string& name) {
  as_domain(check);
  if (name == "result-is-a-list") {
    check.answer("remove", "result", [](Hashed& set, Args&) { return set.keys; });
  } else if (name == "wide-range") {
    check.declare("range", std::pair{0, kFar + 1});
  } else if (name == "late-start") {
    check.declare("range", std::optional<int>());
    check.declare("starts_at", kFar);
  } else if (name == "misspelt-answer") {
    check.answer("remove", "reslt", [](Hashed&, Args&) { return true; });
  } else if (name == "misspelt-show") {
    check.show("dens", keys);
  } else if (name == "misspelt-declare") {
    check.declare("maxN", 1);
  } else if (name == "start-as-step") {
    check.step("init", [](Hashed&, Args&) {});
  } else if (name == "several-sets") {
    check.several_sets();
  } else if (name == "store-without-save") {
    check.store(
        "init", [] { return 0; }, [](int, Args& args) { return Hashed(args[0], args[1]); });
  } else if (name == "printf") {
    std::printf("before the first request\n");
    check.step("remove", [](Hashed& set, Args& args) {
      std::printf("removing\n");
      std::fflush(stdout);
      set.remove(args[0]);
    });
  } else if (name == "printf-then-exit") {
    check.step("remove", [](Hashed&, Args&) {
      std::printf("last words\n");
      std::_Exit(1);
    });
  } else if (name == "lifetimes") {
    lifetimes(check);
  } else {
    throw std::invalid_argument("there is no case " + name);
  }
}

int main(int /*count*/, char** words) {
  Check check("case", [](Hashed& set) { return set.size; });
  if (declare_flaw(check, words[1])) {
    as_growing_map(check);
    check.show("payloads", payloads);
  } else if (!declare_view(check, words[1])) {
    declare_domain(check, words[1]);
  }
  check.serve();
  std::cout << "served\n";
}
