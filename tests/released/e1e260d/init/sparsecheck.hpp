// sparsecheck's line protocol, in C++17. An adapter includes this file, which needs no change.

#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

// Collects the calls to a set, declares what they amount to, and serves requests.
// A call gets the set and the numbers of its step.
template <typename Set>
class SparseCheck {
 public:
  using Args = std::vector<std::int64_t>;

  template <typename Size>
  SparseCheck(const std::string& name, Size size)
      : size_([size](Set& set) { return static_cast<std::int64_t>(size(set)); }) {
    hello_ = {{"protocol", "1"}, {"name", json(name)}, {"quiet", "true"}};
  }

  // The calls that it holds point back at it.
  SparseCheck(const SparseCheck&) = delete;
  SparseCheck& operator=(const SparseCheck&) = delete;

  // Sets a field of `hello`, such as `range`, `unguarded` or `max_n`.
  template <typename Value>
  void declare(const std::string& field, const Value& value) {
    const std::string known =
        " unguarded range starts_at min_n max_n max_depth undoes wipeout quiet ";
    if (known.find(' ' + field + ' ') == std::string::npos) {
      throw std::invalid_argument(field + " is none of:" + known);
    }
    hello_[field] = json(value);
  }

  // `make` gets N and LO for `init` and `init_empty`, and the values for `init_with`.
  template <typename Make>
  void start(const std::string& event, Make make) {
    events_[event] = [this, make, listed = event == "init_with"](Args& args, Reply& /*reply*/) {
      if (listed) {
        lo_ = *std::min_element(args.begin(), args.end());
        n_ = *std::max_element(args.begin(), args.end()) - lo_ + 1;
      } else {
        args.resize(2);
        n_ = args[0];
        lo_ = args[1];
      }
      sets_.clear();
      add([&] { return make(args); });
    };
  }

  // Declares an event. What the call returns is ignored.
  template <typename Call>
  void step(const std::string& event, Call call) {
    events_[event] = [this, call](Args& args, Reply& /*reply*/) { call(set(current_), args); };
  }

  // Declares an event whose call returns the field `result`, `visited` or `failed`.
  template <typename Call>
  void answer(const std::string& event, const std::string& field, Call call) {
    events_[event] = [this, field, call](Args& args, Reply& reply) {
      auto&& returned = call(set(current_), args);
      if constexpr (std::is_integral_v<std::decay_t<decltype(returned)>>) {
        write(static_cast<bool>(returned), reply[field]);
      } else {
        write(returned, reply[field]);
      }
    };
  }

  // Declares that a step which would empty the set throws this type.
  template <typename Exception>
  void fails_with() {
    declare("wipeout", "fails");
    guard_ = [inner = guard_](const Event& event, Args& args, Reply& reply) {
      try {
        inner(event, args, reply);
      } catch (const Exception&) {
        reply = {{"failed", "true"}};
      }
    };
  }

  // Declares a start, `new`, `use`, `save` and `restore`, for sets that share a trail.
  template <typename MakeTrail, typename MakeSet, typename Save, typename Restore>
  void store(const std::string& event, MakeTrail make_trail, MakeSet make_set, Save save,
             Restore restore) {
    struct Store {
      decltype(make_trail()) trail;
      Args args;
      std::vector<std::size_t> counts;
    };
    const auto latest = std::make_shared<std::unique_ptr<Store>>();
    const auto make = [=] { return make_set((*latest)->trail, (*latest)->args); };
    start(event, [=](Args& args) {
      latest->reset(new Store{make_trail(), args, {}});
      return make();
    });
    step("new", [this, make](Set& /*set*/, Args& /*args*/) { add(make); });
    step("use", [this](Set& /*set*/, Args& args) { current_ = args[0]; });
    step("save", [this, latest, save](Set& /*set*/, Args& /*args*/) {
      (*latest)->counts.push_back(sets_.size());
      save((*latest)->trail);
    });
    step("restore", [this, latest, restore](Set& /*set*/, Args& /*args*/) {
      restore((*latest)->trail);
      sets_.resize((*latest)->counts.back());
      (*latest)->counts.pop_back();
      current_ = current_ < sets_.size() ? current_ : 0;
    });
  }

  // Adds the set that `make` returns and makes it current, as `copy` must. It is never moved.
  template <typename Make>
  void add(Make make) {
    sets_.emplace_back(new Set(make()));
    current_ = sets_.size() - 1;
  }

  // The set with this number, as `subtract` needs it.
  Set& set(std::size_t number) { return *sets_.at(number); }

  // Declares a field: a number, or anything that `for` can iterate. Lists of one name are joined.
  template <typename Read>
  void show(const std::string& field, Read read) {
    fields_.emplace(field, [this, read](Set& set, std::string& text) { write(read(set), text); });
  }

  // Shows the values for which the set's own test says yes.
  template <typename Contains>
  void members(Contains contains) {
    sweep("members", [contains](Set& set, std::int64_t value) {
      return contains(set, value) ? std::optional(value) : std::nullopt;
    });
  }

  // Shows the payload that a map gives for each key, as a pointer or an optional.
  template <typename Get>
  void lookup(Get get) {
    sweep("payloads", [get](Set& set, std::int64_t key) {
      const auto payload = get(set, key);
      return payload ? std::optional(std::pair(key, *payload)) : std::nullopt;
    });
  }

  // Answers requests until the input ends. What the set writes to `cout` goes to standard error.
  void serve() {
    std::ios::sync_with_stdio(false);
    std::ostream output(std::cout.rdbuf(std::cerr.rdbuf()));
    for (std::string line; std::getline(std::cin, line);) {
      std::istringstream words(line.substr(0, line.find('#')));
      if (std::string event; words >> event) {
        const bool quiet = event == "quiet" && words >> event;
        Args args;
        for (std::int64_t number = 0; words >> number;) {
          args.push_back(number);
        }
        const char* separator = "";
        output << '{';
        for (const auto& [field, text] : event == "hello" ? hello() : reply(event, args, quiet)) {
          output << std::exchange(separator, ",") << '"' << field << "\":" << text;
        }
        output << "}\n" << std::flush;
      }
    }
  }

 private:
  // The JSON of each field.
  using Reply = std::map<std::string, std::string>;
  using Event = std::function<void(Args&, Reply&)>;

  Reply hello() {
    const auto names = [](const auto& table) {
      std::string text;
      for (auto it = table.begin(); it != table.end(); it = table.upper_bound(it->first)) {
        text += (text.empty() ? "\"" : ",\"") + it->first + '"';
      }
      return '[' + text + ']';
    };
    hello_["events"] = names(events_);
    hello_["shows"] = names(fields_);
    return hello_;
  }

  Reply reply(const std::string& event, Args& args, bool quiet) {
    try {
      Reply reply;
      guard_(events_.at(event), args, reply);
      if (!quiet && (reply.count("failed") == 0 || reply["failed"] != "true")) {
        const std::int64_t size = size_(set(current_));
        write(size, reply["size"]);
        for (const auto& [field, read] : fields_) {
          if (size != 0 || (field != "min" && field != "max")) {
            read(set(current_), reply[field]);
          }
        }
      }
      return reply;
    } catch (const std::exception& thrown) {
      return {{"error", json(std::string("it threw: ") + thrown.what())}};
    } catch (...) {
      return {{"error", json("it threw something that is no std::exception")}};
    }
  }

  template <typename Ask>
  void sweep(const std::string& field, Ask ask) {
    show(field, [this, ask](Set& set) {
      std::vector<typename decltype(ask(set, 0))::value_type> answers;
      for (std::int64_t offset = 0; offset < n_; ++offset) {
        if (const auto answer = ask(set, lo_ + offset)) {
          answers.push_back(*answer);
        }
      }
      return answers;
    });
  }

  template <typename Value>
  std::string json(const Value& value) {
    std::string text;
    write(value, text);
    return text;
  }

  template <typename Value>
  static constexpr auto is_pair(int /*preferred*/)
      -> decltype(std::declval<Value>().second, bool()) {
    return true;
  }

  template <typename Value>
  static constexpr bool is_pair(...) {
    return false;
  }

  // Appends JSON. A list continues one that `text` ends with.
  template <typename Value>
  void write(Value&& value, std::string& text) {
    using Plain = std::decay_t<Value>;
    if constexpr (std::is_same_v<Plain, bool>) {
      text += value ? "true" : "false";
    } else if constexpr (std::is_integral_v<Plain>) {
      std::array<char, sizeof "-9223372036854775808"> digits{};
      char* const first = digits.data();
      text.append(first, std::to_chars(first, first + digits.size(), value).ptr);
    } else if constexpr (std::is_convertible_v<Plain, std::string_view>) {
      write_string(value, text);
    } else if constexpr (is_pair<Plain>(0)) {
      write(value.first, text += '[');
      write(value.second, text += ',');
      text += ']';
    } else {
      write_list(value, text);
    }
  }

  template <typename List>
  void write_list(List& list, std::string& text) {
    if (!text.empty() && text.back() == ']') {
      text.pop_back();
    } else {
      text += '[';
    }
    // Enough to see that an iterator yields too much, even one that never ends.
    constexpr std::int64_t kSpare = 32;
    std::int64_t left = n_ + kSpare;
    for (auto&& item : list) {
      write(item, text.back() == '[' ? text : text += ',');
      if (--left == 0) {
        break;
      }
    }
    text += ']';
  }

  static void write_string(std::string_view string, std::string& text) {
    text += '"';
    for (const char byte : string) {
      if (byte == '"' || byte == '\\') {
        text += '\\';
      }
      text += ' ' <= byte && byte <= '~' ? byte : ' ';
    }
    text += '"';
  }

  std::function<std::int64_t(Set&)> size_;
  Reply hello_;
  std::map<std::string, Event> events_;
  std::multimap<std::string, std::function<void(Set&, std::string&)>> fields_;
  std::function<void(const Event&, Args&, Reply&)> guard_ =
      [](const Event& event, Args& args, Reply& reply) { event(args, reply); };
  std::int64_t lo_ = 0;
  std::int64_t n_ = 0;
  std::size_t current_ = 0;
  // Last, so that the sets go before the trail that `events_` holds.
  std::vector<std::unique_ptr<Set>> sets_;
};
