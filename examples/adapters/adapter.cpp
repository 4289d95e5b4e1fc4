// A sparse set that keeps its arrays private, and its adapter.
//
//   c++ -std=c++17 -O2 -o adapter adapter.cpp
//   sparsecheck check -- ./adapter

#include <cstddef>
#include <iostream>
#include <numeric>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace {

// The values 0 to n - 1. The members are the first size_ entries of dom_.
class SparseSet {
 public:
  explicit SparseSet(std::size_t n) : dom_(n), map_(n), size_(n) {
    std::iota(dom_.begin(), dom_.end(), 0);
    std::iota(map_.begin(), map_.end(), 0);
  }

  [[nodiscard]] std::size_t capacity() const { return dom_.size(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool contains(std::size_t value) const { return map_[value] < size_; }
  [[nodiscard]] auto begin() const { return dom_.begin(); }
  [[nodiscard]] auto end() const { return begin() + static_cast<std::ptrdiff_t>(size_); }

  void remove(std::size_t value) {
    if (contains(value)) {
      move(value, --size_);
    }
  }

  void bind(std::size_t value) {
    move(value, 0);
    size_ = 1;
  }

  void save() { trail_.push_back(size_); }

  void restore() {
    size_ = trail_.back();
    trail_.pop_back();
  }

 private:
  void move(std::size_t value, std::size_t slot) {
    const std::size_t other = dom_[slot];
    std::swap(dom_[map_[value]], dom_[slot]);
    std::swap(map_[value], map_[other]);
  }

  std::vector<std::size_t> dom_;
  std::vector<std::size_t> map_;
  std::vector<std::size_t> trail_;
  std::size_t size_;
};

void show(const SparseSet& set) {
  std::cout << R"({"size":)" << set.size() << R"(,"live":[)";
  const char* separator = "";
  for (const std::size_t value : set) {
    std::cout << std::exchange(separator, ",") << value;
  }
  std::cout << R"(],"members":[)";
  separator = "";
  for (std::size_t value = 0; value < set.capacity(); ++value) {
    if (set.contains(value)) {
      std::cout << std::exchange(separator, ",") << value;
    }
  }
  std::cout << "]}";
}

}  // namespace

int main() {
  std::ios::sync_with_stdio(false);
  SparseSet set(1);
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::string event;
    std::size_t value = 0;
    words >> event;
    const bool quiet = event == "quiet";
    if (quiet) {
      words >> event;
    }
    words >> value;
    if (event.empty()) {
      continue;
    }
    if (event == "init") {
      set = SparseSet(value);
    } else if (event == "remove") {
      set.remove(value);
    } else if (event == "bind") {
      set.bind(value);
    } else if (event == "save") {
      set.save();
    } else if (event == "restore") {
      set.restore();
    } else if (event != "hello") {
      std::cerr << "undeclared event " << event << '\n';
      return 1;
    }
    if (event == "hello") {
      std::cout << R"({"protocol":1,"name":"cpp-example","unguarded":["remove"],)"
                << R"("events":["remove","bind","save","restore"],"quiet":true})";
    } else if (quiet) {
      std::cout << "{}";
    } else {
      show(set);
    }
    std::cout << '\n' << std::flush;
  }
}
