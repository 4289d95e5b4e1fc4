// sparsecheck's line protocol, in C++17. An adapter includes this file, which needs no change.

#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iostream>
#include <iterator>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace sparsecheck_detail {

// A mistake in the adapter, which is no fault of the set.
struct AdapterError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

inline bool is_one_of(const std::string& names, const std::string& name) {
  return name.find(' ') == std::string::npos &&
         (' ' + names + ' ').find(' ' + name + ' ') != std::string::npos;
}

inline void require_one_of(const std::string& names, const std::string& name) {
  if (!is_one_of(names, name)) {
    throw AdapterError(name + " is none of: " + names);
  }
}

// Whether `Use<Value>` compiles.
template <template <typename> class Use, typename Value, typename = void>
inline constexpr bool kAllows = false;
template <template <typename> class Use, typename Value>
inline constexpr bool kAllows<Use, Value, std::void_t<Use<Value>>> = true;

using std::begin;

template <typename Value>
using Item = decltype(*begin(std::declval<Value&>()));
template <typename Value>
using Second = decltype(std::declval<Value&>().second);
template <typename Value>
using TupleOfTwo = std::enable_if_t<std::tuple_size<std::decay_t<Value>>::value == 2>;
template <typename Value>
using Pointee = decltype(static_cast<bool>(std::declval<Value&>()), *std::declval<Value&>());
template <typename Value>
using Integer = decltype(static_cast<std::int64_t>(std::declval<Value&>()));
template <typename Value>
using SecondOfItem = Second<Item<Value>>;

template <typename Value>
inline constexpr bool kIsList = kAllows<Item, Value>;
// A pointer is one too.
template <typename Value>
inline constexpr bool kIsOptional = kAllows<Pointee, Value> && !kIsList<Value>;
// So is any other list of pairs.
template <typename Value>
inline constexpr bool kIsMap = kAllows<SecondOfItem, Value>;

}  // namespace sparsecheck_detail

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
    sparsecheck_detail::require_one_of(
        "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet", field);
    hello_[field] = json(value);
  }

  // `make` gets N and LO for `init` and `init_empty`, and the values for `init_with`.
  template <typename Make>
  void start(const std::string& event, Make make) {
    sparsecheck_detail::require_one_of(kStarts, event);
    events_[event] = [this, make, event](Args& args, Reply& /*reply*/) {
      begin(event, args);
      latest_.add_set = [this, make, args]() mutable { add([&] { return make(args); }); };
      latest_.add_set();
    };
  }

  // Declares an event. What the call returns is ignored.
  template <typename Call>
  void step(const std::string& event, Call call) {
    take(event, [call](Set& set, Args& args, Reply& /*reply*/) { call(set, args); });
  }

  // Declares an event whose call returns the field `result`, `visited` or `failed`.
  template <typename Call>
  void answer(const std::string& event, const std::string& field, Call call) {
    sparsecheck_detail::require_one_of("result visited failed", field);
    take(event, [this, field, call](Set& set, Args& args, Reply& reply) {
      write_field(field, call(set, args), reply[field]);
    });
  }

  // Declares that a step which would empty the set throws this type.
  template <typename Exception>
  void fails_with() {
    declare("wipeout", "fails");
    guard_ = [inner = guard_](const Event& event, Args& args, Reply& reply) {
      try {
        inner(event, args, reply);
      } catch (const AdapterError&) {
        // It is a `std::exception`, which may be what the set throws.
        throw;
      } catch (const Exception&) {
        reply = {{"failed", "true"}};
      }
    };
  }

  // Declares `new` and `use`. A new set is made as the latest start made the first.
  void several_sets() {
    step("new", [this](Set& /*set*/, Args& /*args*/) { latest_.add_set(); });
    step("use", [this](Set& /*set*/, Args& args) { current_ = args[0]; });
  }

  // Declares a start and several sets that share something, but have no checkpoints.
  template <typename MakeTrail, typename MakeSet>
  void store(const std::string& event, MakeTrail make_trail, MakeSet make_set) {
    start_on_trail(event, make_trail, make_set, [](auto& /*trail*/) {});
  }

  // Declares a start, several sets on one trail, `save` and `restore`.
  template <typename MakeTrail, typename MakeSet, typename Save, typename Restore>
  void store(const std::string& event, MakeTrail make_trail, MakeSet make_set, Save save,
             Restore restore) {
    start_on_trail(event, make_trail, make_set, [this, save, restore](auto& trail) {
      latest_.trail_calls["save"] = [&trail, save] { save(trail); };
      latest_.trail_calls["restore"] = [&trail, restore] { restore(trail); };
    });
    step("save", [this](Set& /*set*/, Args& /*args*/) {
      latest_.counts_at_saves.push_back(sets_.size());
      call_trail("save");
    });
    step("restore", [this](Set& /*set*/, Args& /*args*/) {
      call_trail("restore");
      keep_sets(latest_.counts_at_saves.back());
      latest_.counts_at_saves.pop_back();
      current_ = current_ < sets_.size() ? current_ : 0;
    });
  }

  // Adds the set that `make` returns and makes it current, as `copy` must. It is never moved.
  template <typename Make>
  void add(Make make) {
    sets_.push_back(std::unique_ptr<Set>(new Set(make())));
    current_ = sets_.size() - 1;
  }

  // The set with this number, as `subtract` needs it.
  Set& set(std::size_t number) { return *sets_.at(number); }

  // Declares a field: a number, anything that `for` can iterate, or a map from the set's values.
  // Lists of one name are joined.
  template <typename Read>
  void show(const std::string& field, Read read) {
    fields_.emplace(field, [this, field, read](Set& set, std::string& text) {
      write_field(field, read(set), text);
    });
    if constexpr (sparsecheck_detail::kIsMap<decltype(read(std::declval<Set&>()))>) {
      if (field == "payloads" && !keys_of_entries_) {
        keys_of_entries_ = [this, read](Set& set, std::string& text) {
          write_list(read(set), text,
                     [this, &text](auto& entry) { this->write(entry.first, text); });
        };
      }
    }
  }

  // Shows the values for which the set's own test says yes.
  template <typename Contains>
  void members(Contains contains) {
    fields_.emplace("members", members_reader(contains));
  }

  // Shows the payload that a map gives for each key, as a pointer or an optional.
  template <typename Get>
  void lookup(Get get) {
    lookups_.push_back(sweep([get](Set& set, std::int64_t key) {
      auto&& payload = get(set, key);
      return payload ? std::optional(std::pair(key, *payload)) : std::nullopt;
    }));
    keys_of_lookup_ = members_reader(
        [get](Set& set, std::int64_t key) { return static_cast<bool>(get(set, key)); });
  }

  // Answers requests until the input ends. What the set writes to `cout` goes to standard error.
  void serve() {
    complete_views();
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
    dispose();
  }

 private:
  using AdapterError = sparsecheck_detail::AdapterError;
  // The JSON of each field.
  using Reply = std::map<std::string, std::string>;
  using Event = std::function<void(Args&, Reply&)>;
  using Reader = std::function<void(Set&, std::string&)>;

  // What a start leaves for later steps.
  struct Start {
    std::shared_ptr<void> trail;
    std::function<void()> add_set;
    std::map<std::string, std::function<void()>> trail_calls;
    std::vector<std::size_t> counts_at_saves;
  };

  static constexpr const char* kStarts = "init init_with init_empty";
  // A list is cut off this far beyond N: enough to see that it has too much, even if it never ends.
  static constexpr std::int64_t kSpareItems = 32;

  template <typename Call>
  void take(const std::string& event, Call call) {
    if (sparsecheck_detail::is_one_of(kStarts, event)) {
      throw AdapterError(event + " is no step; a start is given with start or store");
    }
    events_[event] = [this, call](Args& args, Reply& reply) { call(set(current_), args, reply); };
  }

  template <typename MakeTrail, typename MakeSet, typename BindTrail>
  void start_on_trail(const std::string& event, MakeTrail make_trail, MakeSet make_set,
                      BindTrail bind_trail) {
    // It may be a reference, or a type that cannot be moved.
    struct Held {
      decltype(make_trail()) trail;
    };
    sparsecheck_detail::require_one_of(kStarts, event);
    events_[event] = [this, event, make_trail, make_set, bind_trail](Args& args, Reply& /*reply*/) {
      begin(event, args);
      const std::shared_ptr<Held> held(new Held{make_trail()});
      latest_.trail = held;
      bind_trail(held->trail);
      latest_.add_set = [this, make_set, &trail = held->trail, args]() mutable {
        add([&] { return make_set(trail, args); });
      };
      latest_.add_set();
    };
    several_sets();
  }

  void begin(const std::string& event, Args& args) {
    dispose();
    if (event == "init_with") {
      lo_ = *std::min_element(args.begin(), args.end());
      n_ = *std::max_element(args.begin(), args.end()) - lo_ + 1;
    } else {
      args.resize(2);
      n_ = args[0];
      lo_ = args[1];
    }
  }

  void call_trail(const std::string& event) {
    if (latest_.trail_calls.count(event) == 0) {
      throw AdapterError(event + " needs a trail, so give every start with store");
    }
    latest_.trail_calls[event]();
  }

  void keep_sets(std::size_t count) {
    while (sets_.size() > count) {
      sets_.pop_back();
    }
  }

  void dispose() {
    keep_sets(0);
    latest_ = {};
  }

  // Shows the lookups, and the keys of the payloads where nothing else would check them.
  void complete_views() {
    const auto shows = [this](const char* field) { return fields_.count(field) != 0; };
    const bool lacks_view = !(shows("dom") || shows("dense") || shows("live") || shows("members"));
    if (keys_of_entries_ && lacks_view) {
      fields_.emplace("live", keys_of_entries_);
    }
    // Joined to the entries, the pairs of a lookup do not show that it misses a key.
    if (keys_of_lookup_ && !shows("members") && (shows("payloads") || lacks_view)) {
      fields_.emplace("members", keys_of_lookup_);
    }
    for (const Reader& lookup : lookups_) {
      fields_.emplace("payloads", lookup);
    }
  }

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
    Reply failure;
    try {
      if (events_.count(event) == 0) {
        throw AdapterError(event + " is not declared; a start is given with start or store");
      }
      Reply reply;
      guard_(events_[event], args, reply);
      if (!quiet && (reply.count("failed") == 0 || reply["failed"] != "true")) {
        failure["reading"] = "true";
        look(reply);
      }
      return reply;
    } catch (const AdapterError& mistake) {
      // An error that is no string ends the run with status 2, and blames no set.
      return {{"error", json(std::array{mistake.what()})}};
    } catch (const std::exception& thrown) {
      failure["error"] = json(std::string("it threw: ") + thrown.what());
    } catch (...) {
      failure["error"] = json("it threw something that is no std::exception");
    }
    return failure;
  }

  void look(Reply& reply) {
    const std::int64_t size = size_(set(current_));
    write(size, reply["size"]);
    for (const auto& [field, read] : fields_) {
      if (size != 0 || (field != "min" && field != "max")) {
        read(set(current_), reply[field]);
      }
    }
  }

  // Lists the answers that `ask` has for the values of the universe.
  template <typename Ask>
  Reader sweep(Ask ask) {
    return [this, ask](Set& set, std::string& text) {
      std::vector<typename decltype(ask(set, 0))::value_type> answers;
      for (std::int64_t offset = 0; offset < n_; ++offset) {
        if (const auto answer = ask(set, lo_ + offset)) {
          answers.push_back(*answer);
        }
      }
      write(answers, text);
    };
  }

  template <typename Contains>
  Reader members_reader(Contains contains) {
    return sweep([contains](Set& set, std::int64_t value) {
      return contains(set, value) ? std::optional(value) : std::nullopt;
    });
  }

  template <typename Value>
  std::string json(const Value& value) {
    std::string text;
    write(value, text);
    return text;
  }

  template <typename Value>
  void write_field(const std::string& field, Value&& value, std::string& text) {
    if (field == "result" || field == "failed") {
      text = boolean(field, value);
      return;
    }
    // Only lists are joined.
    if (!text.empty() && text.back() != ']') {
      text.clear();
    }
    if constexpr (sparsecheck_detail::kIsMap<Value>) {
      if (field == "sparse" || field == "map") {
        write(by_offset(field, value), text);
        return;
      }
      if (field != "payloads") {
        throw AdapterError(field + " is a map; show its keys or its values");
      }
    }
    write(value, text);
  }

  template <typename Value>
  std::string boolean(const std::string& field, Value& value) {
    using Plain = std::remove_cv_t<Value>;
    if constexpr (std::is_same_v<Plain, std::optional<bool>>) {
      return json(value);
    } else if constexpr (std::is_convertible_v<Plain, bool> && !std::is_enum_v<Plain> &&
                         !std::is_pointer_v<std::decay_t<Plain>>) {
      return json(static_cast<bool>(value));
    } else {
      throw AdapterError(field + " is of a type which is no boolean");
    }
  }

  // The array whose entry i is that of the value LO + i.
  template <typename Map>
  std::vector<std::optional<std::int64_t>> by_offset(const std::string& field, Map& entries) {
    std::vector<std::optional<std::int64_t>> cells;
    for (auto&& entry : entries) {
      const std::optional<std::int64_t> key = integer(field, entry.first);
      if (key && lo_ <= *key && *key <= lo_ + (n_ - 1)) {
        const auto offset = static_cast<std::size_t>(*key - lo_);
        cells.resize(std::max(cells.size(), offset + 1));
        cells[offset] = integer(field, entry.second);
      }
    }
    return cells;
  }

  template <typename Value>
  static std::optional<std::int64_t> integer(const std::string& field, Value& value) {
    if constexpr (sparsecheck_detail::kIsOptional<Value>) {
      return value ? integer(field, *value) : std::nullopt;
    } else if constexpr (sparsecheck_detail::kAllows<sparsecheck_detail::Integer, Value>) {
      return static_cast<std::int64_t>(value);
    } else {
      throw AdapterError(field + " holds a type which is no integer");
    }
  }

  // Appends JSON. A list continues one that `text` ends with.
  template <typename Value>
  void write(Value&& value, std::string& text) {
    namespace detail = sparsecheck_detail;
    using Plain = std::decay_t<Value>;
    if constexpr (std::is_arithmetic_v<Plain>) {
      write_number(value, text);
    } else if constexpr (std::is_enum_v<Plain>) {
      write_number(static_cast<std::underlying_type_t<Plain>>(value), text);
    } else if constexpr (std::is_convertible_v<Plain, std::string_view>) {
      write_string(value, text);
    } else if constexpr (detail::kAllows<detail::Second, Value>) {
      write_pair(value.first, value.second, text);
    } else if constexpr (detail::kIsList<Value>) {
      write_list(value, text, [this, &text](auto& item) { this->write(item, text); });
    } else if constexpr (detail::kAllows<detail::TupleOfTwo, Value>) {
      write_pair(std::get<0>(value), std::get<1>(value), text);
    } else if constexpr (detail::kIsOptional<Value>) {
      value ? write(*value, text) : void(text += "null");
    } else {
      static_assert(detail::kAllows<detail::Integer, Value>,
                    "show a number, an enum, or an optional, a pair, a list or a map of those");
      write_number(static_cast<std::int64_t>(value), text);
    }
  }

  template <typename First, typename Second>
  void write_pair(const First& first, const Second& second, std::string& text) {
    write(first, text += '[');
    write(second, text += ',');
    text += ']';
  }

  template <typename Number>
  static void write_number(Number number, std::string& text) {
    if constexpr (std::is_same_v<Number, bool>) {
      text += number ? "true" : "false";
    } else if constexpr (std::is_floating_point_v<Number>) {
      text += std::isfinite(number) ? std::to_string(number) : "null";
    } else {
      std::array<char, sizeof "-9223372036854775808"> digits{};
      char* const first = digits.data();
      // The plus makes an integer of a wide character.
      text.append(first, std::to_chars(first, first + digits.size(), +number).ptr);
    }
  }

  template <typename List, typename WriteItem>
  void write_list(List&& list, std::string& text, WriteItem write_item) {
    if (!text.empty() && text.back() == ']') {
      text.pop_back();
    } else {
      text += '[';
    }
    std::int64_t left = n_ + kSpareItems;
    for (auto&& item : list) {
      if (text.back() != '[') {
        text += ',';
      }
      write_item(item);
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
  std::multimap<std::string, Reader> fields_;
  std::vector<Reader> lookups_;
  Reader keys_of_entries_;
  Reader keys_of_lookup_;
  std::function<void(const Event&, Args&, Reply&)> guard_ =
      [](const Event& event, Args& args, Reply& reply) { event(args, reply); };
  std::int64_t lo_ = 0;
  std::int64_t n_ = 0;
  std::size_t current_ = 0;
  Start latest_;
  // Last, so that the sets go before their trail.
  std::vector<std::unique_ptr<Set>> sets_;
};
