// sparsecheck's front end for C++17: it speaks the line protocol for an adapter.

#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <functional>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <tuple>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

#if defined(__unix__) || defined(__APPLE__)
#include <fcntl.h>
#include <unistd.h>
#endif

namespace sparsecheck_detail {

// A mistake in the adapter, which is no fault of the set.
struct AdapterError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

inline bool is_one_of(const std::string& names, const std::string& name) {
  return name.find(' ') == std::string::npos &&
         (' ' + names + ' ').find(' ' + name + ' ') != std::string::npos;
}

// Gives the stream for replies, and sends what the set prints to standard error.
inline std::FILE* reserve_output() {
  std::FILE* replies = stdout;
#if defined(__unix__) || defined(__APPLE__)
  if (std::FILE* const duplicate = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w")) {
    dup2(STDERR_FILENO, STDOUT_FILENO);
    // A crash would lose what is in a buffer.
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    replies = duplicate;
  }
#endif
  // Last, since it flushes what was printed before.
  std::ios::sync_with_stdio(false);
  std::cout.rdbuf(std::cerr.rdbuf());
  return replies;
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
using Printed = decltype(std::declval<std::ostream&>() << std::declval<Value&>());
template <typename Value>
using TupleSize = decltype(std::tuple_size<Value>::value);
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

// For a report. A type that has no `<<`, and is no tuple, is shown by its bytes.
template <typename Handle>
std::string shown(const Handle& handle) {
  std::ostringstream text;
  if constexpr (std::is_arithmetic_v<Handle> || std::is_enum_v<Handle>) {
    text << static_cast<std::int64_t>(handle);
  } else if constexpr (kAllows<Printed, const Handle>) {
    text << handle;
  } else if constexpr (kAllows<TupleSize, Handle>) {
    const auto add = [&text](const auto& part) {
      text << (text.tellp() ? ", " : "(") << shown(part);
    };
    std::apply([&add](const auto&... parts) { (add(parts), ...); }, handle);
    text << ')';
  } else {
    const auto* const bytes = reinterpret_cast<const unsigned char*>(std::addressof(handle));
    text << "with the bytes" << std::hex << std::setfill('0');
    std::for_each_n(bytes, sizeof handle,
                    [&text](int byte) { text << ' ' << std::setw(2) << byte; });
  }
  return text.str();
}

// How a call gets the numbers of its step.
enum class Form { kOneByOne, kList, kPairs };

inline constexpr std::size_t kMostNumbers = 8;

// Adds numbers to the arguments until the call accepts them.
template <std::size_t Taken = 0, typename Call, typename... Given>
decltype(auto) spread(const std::string& name, Call& call, const std::vector<std::int64_t>& numbers,
                      Given&&... given) {
  if constexpr (std::is_invocable_v<Call&, Given&...>) {
    if (numbers.size() != Taken) {
      throw AdapterError("the call of " + name + " does not fit: it takes " +
                         std::to_string(Taken) + " numbers, and gets " +
                         std::to_string(numbers.size()));
    }
    return std::invoke(call, given...);
  } else if constexpr (Taken < kMostNumbers) {
    const std::int64_t next = Taken < numbers.size() ? numbers[Taken] : 0;
    return spread<Taken + 1>(name, call, numbers, given..., std::int64_t{next});
  } else {
    static_assert(Taken < kMostNumbers, "a call takes integers, unless it follows list or batch");
  }
}

// What a `Tracked` holds. Copies and moves pass on all of it.
struct Payload {
  std::int64_t value = 0;
  // 0 is before the first start.
  std::int64_t step = 0;
  bool is_moved_from = false;
};

// The state of every `Tracked`, and the first fault that is not yet reported.
struct Tracker {
  // Far from the numbers that memory holds by chance.
  static constexpr std::uint64_t kFirstSerial = 0x5AC3'96E1'0000'0000;

  void report(const std::string& sentence) {
    if (fault.empty()) {
      fault = sentence;
    }
  }

  void report(const Payload& payload, const std::string& what) {
    const std::string when =
        payload.step == 0 ? "before the trace" : "at step " + std::to_string(payload.step);
    report("the payload " + std::to_string(payload.value) + ", made " + when + ", " + what);
  }

  void start_trace() {
    step = 0;
    first_of_trace = next_serial;
    alive_at_start = alive.size();
  }

  [[nodiscard]] bool has_grown() const { return alive.size() > alive_at_start; }

  // Names the oldest that the trace has left alive.
  void report_leak() {
    std::uint64_t oldest = next_serial;
    for (const auto& entry : alive) {
      oldest = entry.first < first_of_trace ? oldest : std::min(oldest, entry.first);
    }
    const std::size_t more = alive.size() - alive_at_start - 1;
    const std::string others = more == 0 ? "" : ", nor were " + std::to_string(more) + " more";
    report(alive.at(oldest), "was never destroyed" + others);
  }

  std::unordered_map<std::uint64_t, Payload> alive;
  std::uint64_t next_serial = kFirstSerial;
  std::uint64_t first_of_trace = kFirstSerial;
  std::size_t alive_at_start = 0;
  std::int64_t step = 0;
  std::string fault;
  // That of a table of handles.
  std::string handle_fault;
};

inline Tracker& tracker() {
  // Never destroyed, since a static may hold a `Tracked` until the very end.
  static auto* const instance = new Tracker;
  return *instance;
}

}  // namespace sparsecheck_detail

namespace sparsecheck {

// A payload that fails the step in which it is destroyed twice, used while it is not alive, or read
// after a move. One that outlives its set fails the trace. It is for one thread at a time.
class Tracked {
  using Payload = sparsecheck_detail::Payload;

 public:
  Tracked() : Tracked(0) {}

  // Implicit, so that a call can pass a step's number to the set as it is.
  template <typename Integer, typename = std::enable_if_t<std::is_integral_v<Integer>>>
  Tracked(Integer value) {
    make({static_cast<std::int64_t>(value), sparsecheck_detail::tracker().step});
  }

  Tracked(const Tracked& other) { make(other.copy()); }
  Tracked(Tracked&& other) noexcept { make(other.take()); }

  Tracked& operator=(const Tracked& other) {
    assign(other.copy());
    return *this;
  }

  // A move to itself puts back what it took.
  Tracked& operator=(Tracked&& other) noexcept {
    assign(other.take());
    return *this;
  }

  ~Tracked() {
    if (sparsecheck_detail::tracker().alive.erase(std::uint64_t{serial_}) == 0) {
      report_dead("was destroyed twice");
    }
  }

  [[nodiscard]] std::int64_t get() const {
    const Payload payload = copy();
    if (payload.is_moved_from) {
      sparsecheck_detail::tracker().report(payload, "was read after it was moved from");
    }
    return payload.value;
  }

  explicit operator std::int64_t() const { return get(); }

  friend bool operator==(const Tracked& one, const Tracked& two) { return one.get() == two.get(); }
  friend bool operator!=(const Tracked& one, const Tracked& two) { return one.get() != two.get(); }
  friend bool operator<(const Tracked& one, const Tracked& two) { return one.get() < two.get(); }
  friend bool operator<=(const Tracked& one, const Tracked& two) { return one.get() <= two.get(); }
  friend bool operator>(const Tracked& one, const Tracked& two) { return one.get() > two.get(); }
  friend bool operator>=(const Tracked& one, const Tracked& two) { return one.get() >= two.get(); }

 private:
  void make(const Payload& payload) {
    auto& tracker = sparsecheck_detail::tracker();
    serial_ = tracker.next_serial;
    tracker.alive.emplace(tracker.next_serial++, payload);
    value_ = payload.value;
    step_ = payload.step;
  }

  void assign(const Payload& payload) {
    if (Payload* const own = find()) {
      *own = payload;
      value_ = payload.value;
      step_ = payload.step;
    }
  }

  [[nodiscard]] Payload copy() const {
    const Payload* const own = find();
    return own == nullptr ? Payload() : *own;
  }

  Payload take() {
    Payload* const own = find();
    return own == nullptr ? Payload() : std::exchange(*own, {own->value, own->step, true});
  }

  // Null, after a report, if this is not alive.
  [[nodiscard]] Payload* find() const {
    auto& alive = sparsecheck_detail::tracker().alive;
    if (const auto found = alive.find(std::uint64_t{serial_}); found != alive.end()) {
      return &found->second;
    }
    report_dead("was used after it was destroyed");
    return nullptr;
  }

  void report_dead(const char* what) const {
    auto& tracker = sparsecheck_detail::tracker();
    // Fresh memory may still hold a serial number of an earlier trace.
    if (tracker.first_of_trace <= serial_ && serial_ < tracker.next_serial) {
      tracker.report({value_, step_}, what);
    } else {
      tracker.report("a payload that was never made was used");
    }
  }

  // It stands for the object, since a set may relocate that with `memcpy`. All three are volatile
  // because they are read after the destructor, where an optimiser takes them to be unused.
  volatile std::uint64_t serial_;
  // Only for the report on a destroyed object, so that the table need not keep those.
  volatile std::int64_t value_;
  volatile std::int64_t step_;
};

// What an argument of an operation may be.
enum class Kind {
  kMember,
  kAbsent,
  kValue,
  kOutside,
  kFresh,
  kStale,
  kPayload,
  kIndex,
  kCount,
  kSet,
  kFlag
};

// The current set as the model had it before a call: its keys, with their payloads.
class Model : public std::map<std::int64_t, std::int64_t> {
 public:
  using Entries = std::map<std::int64_t, std::int64_t>;

  // Between its quotes, `text` has the current number, and then each number and its set.
  explicit Model(const std::string& text) {
    std::vector<std::vector<std::int64_t>> parts;
    std::istringstream input(text);
    for (std::string part; std::getline(input, part, '"');) {
      parts.push_back(numbers_in(part));
    }
    current_ = parts.at(2).at(0);
    constexpr std::size_t kFirstSet = 5;
    for (std::size_t part = kFirstSet; part + 1 < parts.size(); part += 2) {
      const std::int64_t number = parts[part].at(0);
      Entries& set = number == current_ ? *this : others_[number];
      const auto& pairs = parts[part + 1];
      for (std::size_t at = 0; at + 1 < pairs.size(); at += 2) {
        set.emplace_hint(set.end(), pairs[at], pairs[at + 1]);
      }
    }
  }

  // The set with the number that an argument has.
  [[nodiscard]] const Entries& set(std::int64_t number) const {
    return number == current_ ? *this : others_.at(number);
  }

 private:
  static std::vector<std::int64_t> numbers_in(const std::string& text) {
    std::vector<std::int64_t> numbers;
    const char* const end = text.data() + text.size();
    for (const char* next = text.data(); next != end;) {
      std::int64_t number = 0;
      const auto [rest, error] = std::from_chars(next, end, number);
      if (error == std::errc()) {
        numbers.push_back(number);
      }
      next = std::max(rest, next + 1);
    }
    return numbers;
  }

  std::int64_t current_;
  std::map<std::int64_t, Entries> others_;
};

// The handles that a set has issued, by sparsecheck's names for them. It fails a step in which the
// set issues a handle again, gives one that was never issued, or finds an entry by a handle that
// has been replaced.
template <typename Handle, typename Less = std::less<Handle>>
class Handles {
 public:
  // A removed handle is forgotten once this many more are issued, as it may then recur.
  Handles& forget_after(std::int64_t issues) {
    remembered_for_ = static_cast<std::size_t>(issues);
    return *this;
  }

  // The handle takes the place of any that the name had.
  void issue(std::int64_t name, const Handle& handle) {
    if (by_name_.count(name) != 0) {
      remove(name);
      replaced_[name] = by_name_[name];
    }
    ++issues_;
    const auto issue = std::make_shared<Issue>(Issue{name, handle, std::nullopt});
    live_[name] = by_name_[name] = issue;
    peak_ = std::max(peak_, live_.size());
    if (const auto earlier = std::exchange(by_handle_[handle], issue); is_known(earlier.get())) {
      fail("the handle " + sparsecheck_detail::shown(handle) + " was issued twice: for " +
           std::to_string(earlier->name) + ", and now for " + std::to_string(name));
    }
  }

  // The handle, after its removal too. Nothing if it was never issued, or is forgotten.
  [[nodiscard]] std::optional<Handle> get(std::int64_t name) const {
    last_given_ = find(by_name_, name);
    return is_known(last_given_) ? std::optional(last_given_->handle) : std::nullopt;
  }

  // As `get`, and notes the removal if it is the first.
  std::optional<Handle> remove(std::int64_t name) {
    std::optional<Handle> handle = get(name);
    if (Issue* const issue = find(live_, name)) {
      issue->removed_at = issues_;
      live_.erase(name);
    }
    return handle;
  }

  // Notes that all were removed.
  void clear() {
    while (!live_.empty()) {
      remove(live_.begin()->first);
    }
  }

  // The name of a handle that the set has given.
  [[nodiscard]] std::int64_t name(const Handle& handle) const {
    const Issue* const issue = find(by_handle_, handle);
    const Issue* const latest = issue == nullptr ? nullptr : find(by_name_, issue->name);
    if (issue != nullptr && issue == latest) {
      return issue->name;
    }
    fail("the set gave the handle " + sparsecheck_detail::shown(handle) + ", which " +
         (latest == nullptr ? "nobody issued"
                            : sparsecheck_detail::shown(latest->handle) + " has replaced"));
    return -1;
  }

  // The most handles that were in use at once. A set that reuses its slots needs no more.
  [[nodiscard]] std::size_t peak() const { return peak_; }

  // Has the adapter ask about each name again, while the table gives its old handle.
  void try_replaced(const std::function<bool(std::int64_t)>& finds) {
    for (const auto& [name, old] : replaced_) {
      const auto latest = std::exchange(by_name_[name], old);
      last_given_ = nullptr;
      if (is_known(old.get()) && finds(name) && last_given_ == old.get()) {
        fail("the handle " + sparsecheck_detail::shown(old->handle) +
             " still finds an entry, although " + sparsecheck_detail::shown(latest->handle) +
             " has replaced it");
      }
      by_name_[name] = latest;
    }
  }

  void reset() {
    issues_ = peak_ = 0;
    last_given_ = nullptr;
    for (auto* const map : {&live_, &by_name_, &replaced_}) {
      map->clear();
    }
    by_handle_.clear();
  }

 private:
  struct Issue {
    std::int64_t name;
    Handle handle;
    // How many issues there were by then.
    std::optional<std::size_t> removed_at;
  };

  template <typename Map>
  static Issue* find(const Map& map, const typename Map::key_type& key) {
    const auto found = map.find(key);
    return found == map.end() ? nullptr : found->second.get();
  }

  static void fail(const std::string& fault) {
    std::string& first = sparsecheck_detail::tracker().handle_fault;
    first = first.empty() ? fault : first;
  }

  [[nodiscard]] bool is_known(const Issue* issue) const {
    return issue != nullptr &&
           (!issue->removed_at || issues_ - *issue->removed_at < remembered_for_);
  }

  std::map<std::int64_t, std::shared_ptr<Issue>> live_;
  std::map<std::int64_t, std::shared_ptr<Issue>> by_name_;
  std::map<Handle, std::shared_ptr<Issue>, Less> by_handle_;
  std::map<std::int64_t, std::shared_ptr<Issue>> replaced_;
  mutable const Issue* last_given_ = nullptr;
  std::size_t issues_ = 0;
  std::size_t peak_ = 0;
  std::size_t remembered_for_ = std::numeric_limits<std::size_t>::max();
};

// The version of each key, which is 0 at first.
class Versions {
 public:
  [[nodiscard]] std::int64_t current(std::int64_t key) const {
    const auto found = versions_.find(key);
    return found == versions_.end() ? 0 : found->second;
  }

  // Adds one, and gives the version that it had.
  std::int64_t bump(std::int64_t key) { return versions_[key]++; }

  [[nodiscard]] std::optional<std::int64_t> previous(std::int64_t key) const {
    return current(key) == 0 ? std::nullopt : std::optional(current(key) - 1);
  }

  void reset() { versions_.clear(); }

 private:
  std::map<std::int64_t, std::int64_t> versions_;
};

}  // namespace sparsecheck

// Collects the calls to a set, declares what they amount to, and serves requests.
// The call of an event gets the set and a vector of the numbers of its step.
template <typename Set>
class SparseCheck {
  using Form = sparsecheck_detail::Form;
  using Model = sparsecheck::Model;
  struct Entry;

 public:
  using Args = std::vector<std::int64_t>;
  using Pairs = std::vector<std::pair<std::int64_t, std::int64_t>>;

  // Its `step`, `answer`, `query`, `start` or `store` gives an operation its call.
  template <Form kForm>
  class [[nodiscard]] Operation {
   public:
    Operation(SparseCheck& check, Entry& entry) : check_(check), entry_(entry) {}

    // The call gets `Args`, as `init_with` and `intersect` need.
    Operation<Form::kList> list() { return {check_, entry_}; }

    // The call gets `Args`, which are keys.
    Operation<Form::kList> batch() {
      if (entry_.event == "put") {
        throw AdapterError(entry_.name + " refines put, so it is given with batch_of_pairs");
      }
      entry_.is_batch = true;
      return list();
    }

    // For `put`: the call gets `Pairs` of a key and a payload.
    Operation<Form::kPairs> batch_of_pairs() {
      if (entry_.event != "put") {
        throw AdapterError(entry_.name + " does not refine put, so it is given with batch");
      }
      entry_.is_batch = true;
      return {check_, entry_};
    }

    template <typename Call>
    void step(Call call) {
      require_step();
      entry_.call = [*this, call](Args& args, Reply& /*reply*/) {
        static_cast<void>(pass(call, args, check_.set(check_.current_)));
      };
    }

    template <typename Call>
    void answer(const std::string& field, Call call) {
      if (!sparsecheck_detail::is_one_of(kAnswers, field)) {
        throw AdapterError(entry_.name + " answers " + field + ", which is none of: " + kAnswers);
      }
      if (entry_.of_the_model.count(field) != 0) {
        throw AdapterError(entry_.name + " has " + field +
                           " from the model, so it cannot answer it too");
      }
      require_step();
      entry_.field = field;
      entry_.call = [*this, field, call](Args& args, Reply& reply) {
        auto&& value = pass(call, args, check_.set(check_.current_));
        if (sparsecheck_detail::is_one_of("returned left joined", field)) {
          const auto limit = check_.n_ + static_cast<std::int64_t>(args.size()) + kSpareItems;
          check_.write_items(field, value, limit, reply);
        } else {
          check_.write_field(field, value, reply[field]);
        }
      };
    }

    // The call must return what `expect` makes of the model.
    template <typename Call, typename Expect>
    void query(Call call, Expect expect) {
      require_step();
      entry_.of_the_model["mismatch"] = [*this, expect](const Model& model, Args& args, Reply&) {
        check_.expected_ = check_.json(pass(expect, args, model));
      };
      entry_.call = [*this, call](Args& args, Reply& reply) {
        std::string got;
        check_.write(pass(call, args, check_.set(check_.current_)), got);
        if (got != check_.expected_) {
          reply["mismatch"] = "{\"got\":" + check_.json(got) +
                              ",\"expected\":" + check_.json(check_.expected_) + '}';
        }
      };
    }

    // `expect` gives the members that should leave, from the model.
    template <typename Expect>
    Operation left(Expect expect) {
      return stating("left", expect);
    }

    // `expect` gives the keys that should join, or their entries, from the model.
    template <typename Expect>
    Operation joined(Expect expect) {
      return stating("joined", expect);
    }

    template <typename Make>
    void start(Make make) {
      require_start();
      entry_.call = [*this, make](Args& args, Reply& /*reply*/) {
        check_.begin(entry_.event, args);
        add_first(make, args);
      };
    }

    template <typename MakeTrail, typename MakeSet>
    void store(MakeTrail make_trail, MakeSet make_set) {
      start_on_trail(make_trail, make_set, [](auto& /*trail*/) {});
    }

    template <typename MakeTrail, typename MakeSet, typename Save, typename Restore>
    void store(MakeTrail make_trail, MakeSet make_set, Save save, Restore restore) {
      start_on_trail(make_trail, make_set, [&check = check_, save, restore](auto& trail) {
        check.latest_.trail_calls["save"] = [&trail, save] { save(trail); };
        check.latest_.trail_calls["restore"] = [&trail, restore] { restore(trail); };
      });
      for (const char* event : {"save", "restore"}) {
        check_.step(event, [&check = check_, event](Set&, Args&) { check.call_trail(event); });
      }
    }

   private:
    template <typename Expect>
    Operation stating(const std::string& field, Expect expect) {
      entry_.of_the_model[field] = [*this, field, expect](const Model& model, Args& args,
                                                          Reply& effect) {
        check_.write_items(field, pass(expect, args, model),
                           std::numeric_limits<std::int64_t>::max(), effect);
        // The set did not give these.
        effect.erase("returned");
      };
      return *this;
    }

    void require_step() const {
      if (sparsecheck_detail::is_one_of(kStarts, entry_.event)) {
        throw AdapterError(entry_.name + " is no step; a start is given with start or store");
      }
    }

    void require_start() const {
      if (!sparsecheck_detail::is_one_of(kStarts, entry_.event)) {
        throw AdapterError(entry_.name + " is no start; those are, or refine, one of: " + kStarts);
      }
    }

    template <typename Call, typename... Given>
    decltype(auto) pass(Call& call, Args& args, Given&... given) const {
      if constexpr (kForm == Form::kOneByOne) {
        return sparsecheck_detail::spread(entry_.name, call, args, given...);
      } else if constexpr (kForm == Form::kList) {
        return call(given..., args);
      } else {
        Pairs pairs;
        for (std::size_t key = 0; key + 1 < args.size(); key += 2) {
          pairs.emplace_back(args[key], args[key + 1]);
        }
        return call(given..., pairs);
      }
    }

    template <typename Make, typename... Trail>
    void add_first(Make make, Args& args, Trail&... trail) const {
      check_.latest_.add_set = [*this, make, args, &trail...]() mutable {
        check_.add([&] { return pass(make, args, trail...); });
      };
      check_.latest_.add_set();
    }

    template <typename MakeTrail, typename MakeSet, typename BindTrail>
    void start_on_trail(MakeTrail make_trail, MakeSet make_set, BindTrail bind_trail) {
      // It may be a reference, or a type that cannot be moved.
      struct Held {
        decltype(make_trail()) trail;
      };
      require_start();
      entry_.call = [*this, make_trail, make_set, bind_trail](Args& args, Reply& /*reply*/) {
        check_.begin(entry_.event, args);
        const std::shared_ptr<Held> held(new Held{make_trail()});
        check_.latest_.trail = held;
        bind_trail(held->trail);
        add_first(make_set, args, held->trail);
      };
      check_.several_sets();
    }

    SparseCheck& check_;
    Entry& entry_;
  };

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
    if (!sparsecheck_detail::is_one_of(kDeclarable, field)) {
      throw AdapterError(field + " is none of: " + kDeclarable);
    }
    hello_[field] = json(value);
  }

  // `make` gets N and LO for `init` and `init_empty`, and the values for `init_with`.
  template <typename Make>
  void start(const std::string& event, Make make) {
    as_event(event).start(make);
  }

  // Declares an event. What the call returns is ignored.
  template <typename Call>
  void step(const std::string& event, Call call) {
    as_event(event).step(call);
  }

  // Declares an event whose call returns a field, such as `result` or `visited`.
  template <typename Call>
  void answer(const std::string& event, const std::string& field, Call call) {
    as_event(event).answer(field, call);
  }

  // Declares a method by its effect: that of an event, or `skip`, `removal`, `addition` or
  // `change`.
  template <typename... Kinds>
  Operation<Form::kOneByOne> operation(const std::string& name, const std::string& refines,
                                       Kinds... kinds) {
    return {*this, enter({name, refines, false, {kinds...}})};
  }

  // Checks this at each look. It is broken if the call returns false or throws.
  template <typename Holds>
  void invariant(const std::string& name, Holds holds) {
    invariants_.emplace_back(name, [holds](Set& set) {
      if constexpr (std::is_void_v<std::invoke_result_t<const Holds&, Set&>>) {
        std::invoke(holds, set);
        return true;
      } else {
        return static_cast<bool>(std::invoke(holds, set));
      }
    });
  }

  // A table for a set that issues its keys. Each start empties it.
  template <typename Handle, typename Less = std::less<Handle>>
  sparsecheck::Handles<Handle, Less>& handles() {
    auto& table = add_table<sparsecheck::Handles<Handle, Less>>();
    tries_of_replaced_.emplace_back([this, &table](Set& set) {
      table.try_replaced([this, &set](std::int64_t name) {
        return std::any_of(tests_.begin(), tests_.end(),
                           [&](auto& test) { return test(set, name); });
      });
    });
    return table;
  }

  // A table for a set whose caller makes the handles. Each start empties it.
  sparsecheck::Versions& versions() { return add_table<sparsecheck::Versions>(); }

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
    has_several_sets_ = true;
    step("new", [this](Set& /*set*/, Args& /*args*/) { latest_.add_set(); });
    step("use", [this](Set& /*set*/, Args& args) { current_ = args[0]; });
  }

  // Declares a start and several sets that share something, but have no checkpoints.
  template <typename MakeTrail, typename MakeSet>
  void store(const std::string& event, MakeTrail make_trail, MakeSet make_set) {
    as_event(event).store(make_trail, make_set);
  }

  // Declares a start, several sets on one trail, `save` and `restore`.
  template <typename MakeTrail, typename MakeSet, typename Save, typename Restore>
  void store(const std::string& event, MakeTrail make_trail, MakeSet make_set, Save save,
             Restore restore) {
    as_event(event).store(make_trail, make_set, save, restore);
  }

  // Adds the set that `make` returns and makes it current, as `copy` must. It is never moved.
  template <typename Make>
  void add(Make make) {
    sets_.push_back(std::unique_ptr<Set>(new Set(make())));
    current_ = sets_.size() - 1;
  }

  // The set with this number, as `subtract` and an argument of the kind `kSet` need it.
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
    tests_.emplace_back([contains](Set& set, std::int64_t value) {
      return static_cast<bool>(contains(set, value));
    });
    fields_.emplace("members", [this, contains](Set& set, std::string& text) {
      write(sweep([&](std::int64_t value) { return contains(set, value); }), text);
    });
  }

  // Shows the payload that a map gives for each key, as a pointer or an optional.
  template <typename Get>
  void lookup(Get get) {
    const auto& finds = tests_.emplace_back(
        [get](Set& set, std::int64_t key) { return static_cast<bool>(get(set, key)); });
    lookups_.emplace_back([this, get, finds](Set& set, Reply& reply) {
      const Args keys = sweep([&](std::int64_t key) { return finds(set, key); });
      std::string& pairs = reply["payloads"];
      // Joined, neither the earlier pairs nor these would show that they miss a key.
      if (pairs.empty() || lists_every_key(pairs, keys)) {
        write_list(keys, pairs, [&](std::int64_t key) { write_pair(key, *get(set, key), pairs); });
      }
      if (reply.count("members") == 0 || json(keys.size()) != reply["size"]) {
        reply["members"] = json(keys);
      }
    });
  }

  // Gives the code of a call, or of `show FIELD`, for a report to show a fault with.
  void code(const std::string& name, const std::string& text) { code_[name] = text; }

  // Answers requests until the input ends. What the set prints goes to standard error.
  void serve() {
    const auto shows = [this](const char* field) { return fields_.count(field) != 0; };
    if (keys_of_entries_ &&
        !(shows("dom") || shows("dense") || shows("live") || shows("members"))) {
      fields_.emplace("live", keys_of_entries_);
    }
    std::FILE* const output = sparsecheck_detail::reserve_output();
    auto& tracker = sparsecheck_detail::tracker();
    // No set is to blame for what came before.
    tracker.fault.clear();
    tracker.start_trace();
    for (std::string line; std::getline(std::cin, line);) {
      if (Request request = parse(line); !request.name.empty()) {
        send(request.name == "hello" ? hello() : take(request, line), output);
      }
    }
    end_trace();
    if (!tracker.fault.empty()) {
      std::cerr << tracker.fault << '\n';
      std::exit(EXIT_FAILURE);
    }
  }

 private:
  using AdapterError = sparsecheck_detail::AdapterError;
  // The JSON of each field.
  using Reply = std::map<std::string, std::string>;
  using Event = std::function<void(Args&, Reply&)>;
  using Reader = std::function<void(Set&, std::string&)>;

  // What the name in a request stands for. An event is an operation that is named by its word.
  struct Entry {
    std::string name;
    std::string event;
    bool is_event;
    std::vector<sparsecheck::Kind> kinds{};
    bool is_batch = false;
    std::string field{};
    Event call{};
    // By the field that each is for.
    std::map<std::string, std::function<void(const Model&, Args&, Reply&)>> of_the_model{};
  };

  struct Request {
    // With the `as` and the event of an operation.
    std::string name;
    Args args;
    std::string model;
    bool quiet = false;
  };

  // What a start leaves for later steps.
  struct Start {
    std::shared_ptr<void> trail;
    std::function<void()> add_set;
    std::map<std::string, std::function<void()>> trail_calls;
    std::vector<std::size_t> counts_at_saves;
  };

  static constexpr const char* kDeclarable =
      "unguarded range starts_at min_n max_n max_depth max_sets undoes wipeout quiet";
  static constexpr const char* kAnswers = "result returned visited failed left joined";
  static constexpr const char* kStarts = "init init_with init_empty";
  // A list is cut off this far beyond N: enough to see that it has too much, even if it never ends.
  static constexpr std::int64_t kSpareItems = 32;

  Entry& enter(const Entry& entry) {
    const std::string key = entry.is_event ? entry.name : entry.name + " as " + entry.event;
    if (!entry.is_event && entries_.count(key) != 0) {
      throw AdapterError(entry.name + " is declared twice");
    }
    return entries_[key] = entry;
  }

  Operation<Form::kList> as_event(const std::string& event) {
    return {*this, enter({event, event, true})};
  }

  template <typename Table>
  Table& add_table() {
    const auto table = std::make_shared<Table>();
    table_resets_.emplace_back([table] { table->reset(); });
    return *table;
  }

  // Keeps the sets in step with the event, whichever call made it.
  void follow(const Entry& entry, const Args& args, std::size_t sets_before) {
    const std::string_view event = entry.event;
    if (event == "save") {
      latest_.counts_at_saves.push_back(sets_before);
    } else if (event == "restore" && !latest_.counts_at_saves.empty()) {
      keep_sets(latest_.counts_at_saves.back());
      latest_.counts_at_saves.pop_back();
      current_ = current_ < sets_.size() ? current_ : 0;
    } else if (event == "use" && sets_before > 1) {
      current_ = args.at(0);
    } else if ((event == "new" || event == "copy") && !entry.is_event) {
      if (has_several_sets_ && sets_.size() == sets_before) {
        throw AdapterError(entry.name + " must give its new set to add");
      }
    }
  }

  void begin(const std::string& event, Args& args) {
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
    // First, since a handle may need its set as it goes.
    for (const auto& reset : table_resets_) {
      reset();
    }
    keep_sets(0);
    latest_ = {};
  }

  // A static may keep payloads too. So if a trace leaves more alive than it found, it is run
  // again: a static is then full already, and a leak grows.
  void end_trace() {
    auto& tracker = sparsecheck_detail::tracker();
    dispose();
    if (tracker.has_grown() && tracker.fault.empty()) {
      tracker.start_trace();
      std::istringstream lines(trace_);
      for (std::string line; std::getline(lines, line);) {
        Request request = parse(line);
        ++tracker.step;
        reply(request);
      }
      dispose();
      if (tracker.has_grown()) {
        tracker.report_leak();
      }
    }
    trace_.clear();
    tracker.start_trace();
  }

  // The name is empty for a blank line or a comment.
  static Request parse(const std::string& line) {
    const std::size_t end = std::min(line.find('#'), line.size());
    std::istringstream words(line.substr(0, end));
    Request request;
    request.quiet = words >> request.name && request.name == "quiet" && words >> request.name;
    for (std::int64_t number = 0; words >> number;) {
      request.args.push_back(number);
    }
    if (!words.eof()) {
      words.clear();
      for (std::string word; words >> word;) {
        request.name.append(" ").append(word);
      }
    }
    request.model = line.substr(end);
    return request;
  }

  static void send(const Reply& reply, std::FILE* output) {
    std::string line = "{";
    for (const auto& [field, text] : reply) {
      line.append(line.size() == 1 ? "\"" : ",\"").append(field).append("\":").append(text);
    }
    std::fputs(line.append("}\n").c_str(), output);
    std::fflush(output);
  }

  Reply hello() {
    std::vector<std::string> events;
    std::vector<std::string> operations;
    std::map<std::string, std::string> answers;
    for (const auto& [name, entry] : entries_) {
      entry.is_event ? events.push_back(json(name)) : operations.push_back(declaration(entry));
      if (sparsecheck_detail::is_one_of("result returned visited", entry.field)) {
        answers[name] = entry.field;
      }
    }
    std::set<std::string> shows;
    for (const auto& field : fields_) {
      shows.insert(field.first);
    }
    if (!lookups_.empty()) {
      shows.insert({"members", "payloads"});
    }
    hello_["code"] = object(code_);
    hello_["events"] = array(events);
    hello_["operations"] = array(operations);
    hello_["answers"] = object(answers);
    hello_["shows"] = json(shows);
    return hello_;
  }

  std::string declaration(const Entry& entry) {
    static constexpr std::array kKinds{"member",  "absent", "value", "outside", "fresh", "stale",
                                       "payload", "index",  "count", "set",     "flag"};
    std::vector<std::string> kinds;
    for (const sparsecheck::Kind kind : entry.kinds) {
      kinds.push_back(json(kKinds.at(static_cast<std::size_t>(kind))));
    }
    return "{\"name\":" + json(entry.name) + ",\"as\":" + json(entry.event) +
           (kinds.empty() ? "" : ",\"args\":" + array(kinds)) +
           (entry.of_the_model.empty() ? "" : ",\"model\":true") +
           (entry.is_batch ? ",\"batch\":true}" : "}");
  }

  // The reply to a step, unless a `Tracked` or a table of handles has met a fault.
  Reply take(Request& request, const std::string& line) {
    auto& tracker = sparsecheck_detail::tracker();
    const auto entry = entries_.find(request.name);
    if (entry != entries_.end() && sparsecheck_detail::is_one_of(kStarts, entry->second.event)) {
      end_trace();
    }
    trace_.append(line) += '\n';
    ++tracker.step;
    Reply answer = reply(request);
    if (!tracker.fault.empty()) {
      return {{"error", json(std::exchange(tracker.fault, {}))}, {"ownership", "true"}};
    }
    if (!tracker.handle_fault.empty()) {
      return {{"error", json(std::exchange(tracker.handle_fault, {}))}, {"handle", "true"}};
    }
    return answer;
  }

  Reply reply(Request& request) {
    // It keeps what should have happened, even if the call throws.
    Reply failure;
    Reply reply;
    bool has_returned = false;
    try {
      const auto entry = entries_.find(request.name);
      if (entry == entries_.end() || !entry->second.call) {
        throw AdapterError(request.name.substr(0, request.name.find(' ')) +
                           " has no call; give it with step, answer, start or store");
      }
      if (!entry->second.of_the_model.empty()) {
        failure = ask_the_model(entry->second, request);
      }
      const std::size_t sets_before = sets_.size();
      guard_(entry->second.call, request.args, reply);
      reply.insert(failure.begin(), failure.end());
      follow(entry->second, request.args, sets_before);
      has_returned = true;
      if (!request.quiet && (reply.count("failed") == 0 || reply["failed"] != "true")) {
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
    if (has_returned) {
      failure["reading"] = "true";
      failure.insert(reply.extract("left"));
      failure.insert(reply.extract("joined"));
    }
    return failure;
  }

  // Gives the effect that the model expects, and notes the answer that it expects.
  static Reply ask_the_model(const Entry& entry, Request& request) {
    if (request.model.rfind("# {", 0) != 0) {
      throw AdapterError(entry.name + " reads the model, which its request lacks");
    }
    try {
      const Model model(request.model);
      Reply effect;
      for (const auto& expectation : entry.of_the_model) {
        expectation.second(model, request.args, effect);
      }
      return effect;
    } catch (const std::exception& thrown) {
      throw AdapterError(entry.name + " raised " + thrown.what() + " on the model");
    }
  }

  void look(Reply& reply) {
    const std::int64_t size = size_(set(current_));
    write(size, reply["size"]);
    if (!invariants_.empty()) {
      reply["broken"] = array(broken(set(current_)));
    }
    for (const auto& [field, read] : fields_) {
      if (size != 0 || (field != "min" && field != "max")) {
        read(set(current_), reply[field]);
      }
    }
    for (const auto& look_up : lookups_) {
      look_up(set(current_), reply);
    }
    for (const auto& try_replaced : tries_of_replaced_) {
      try_replaced(set(current_));
    }
  }

  std::vector<std::string> broken(Set& set) {
    std::vector<std::string> names;
    for (const auto& [name, holds] : invariants_) {
      try {
        if (!holds(set)) {
          names.push_back(json(name));
        }
      } catch (const std::exception& reason) {
        // That is how a `validate` says no.
        names.push_back(json(name + " (" + reason.what() + ')'));
      } catch (...) {
        names.push_back(json(name));
      }
    }
    return names;
  }

  // Whether the JSON of some pairs has each of `keys`, which ascend.
  static bool lists_every_key(const std::string& pairs, const Args& keys) {
    std::set<std::int64_t> listed;
    for (auto open = pairs.find('[', 1); open != std::string::npos;
         open = pairs.find('[', open + 1)) {
      std::int64_t key = 0;
      std::from_chars(&pairs[open + 1], &pairs.back(), key);
      listed.insert(key);
    }
    return std::includes(listed.begin(), listed.end(), keys.begin(), keys.end());
  }

  // The values of the universe for which `test` says yes.
  template <typename Test>
  [[nodiscard]] Args sweep(Test test) const {
    Args values;
    for (std::int64_t offset = 0; offset < n_; ++offset) {
      if (test(lo_ + offset)) {
        values.push_back(lo_ + offset);
      }
    }
    return values;
  }

  template <typename Value>
  std::string json(const Value& value) {
    std::string text;
    write(value, text);
    return text;
  }

  // Of items that are JSON already.
  static std::string array(const std::vector<std::string>& items) {
    std::string text;
    for (const std::string& item : items) {
      text += (text.empty() ? "" : ",") + item;
    }
    return '[' + text + ']';
  }

  std::string object(const std::map<std::string, std::string>& texts) {
    std::string members;
    for (const auto& [name, text] : texts) {
      members += (members.empty() ? "" : ",") + json(name) + ':' + json(text);
    }
    return '{' + members + '}';
  }

  // Of no item, one or several. The entries that left are also the payloads that were returned.
  template <typename Value>
  void write_items(const std::string& field, Value&& value, std::int64_t limit, Reply& reply) {
    std::vector<std::string> items;
    collect(value, limit, items);
    if (field == "left" && !items.empty() && items[0][0] == '[') {
      std::vector<std::string> payloads;
      for (std::string& item : items) {
        const std::size_t comma = item.find(',');
        payloads.push_back(item.substr(comma + 1, item.size() - comma - 2));
        item = item.substr(1, comma - 1);
      }
      reply["returned"] = array(payloads);
    }
    reply[field] = array(items);
  }

  // Adds no payload, one or several.
  template <typename Value>
  void collect(Value&& value, std::int64_t limit, std::vector<std::string>& payloads) {
    if constexpr (sparsecheck_detail::kIsList<Value>) {
      for (auto&& item : value) {
        collect(item, limit, payloads);
        if (--limit == 0) {
          break;
        }
      }
    } else if constexpr (sparsecheck_detail::kIsOptional<Value>) {
      if (value) {
        collect(*value, limit, payloads);
      }
    } else {
      write(value, payloads.emplace_back());
    }
  }

  template <typename Value>
  void write_field(const std::string& field, Value&& value, std::string& text) {
    if (field == "result" || field == "failed") {
      text = boolean(value);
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

  // What is no boolean goes as text, which sparsecheck refuses.
  template <typename Value>
  std::string boolean([[maybe_unused]] Value& value) {
    using Plain = std::remove_cv_t<Value>;
    if constexpr (std::is_same_v<Plain, std::optional<bool>>) {
      return json(value);
    } else if constexpr (std::is_convertible_v<Plain, bool> && !std::is_enum_v<Plain> &&
                         !std::is_pointer_v<std::decay_t<Plain>>) {
      return json(static_cast<bool>(value));
    } else {
      return json("a value of another type");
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
    } else if constexpr (std::is_convertible_v<Value, const sparsecheck::Tracked&>) {
      write_number(static_cast<const sparsecheck::Tracked&>(value).get(), text);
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
      if (byte == '\n') {
        text += "\\n";
        continue;
      }
      if (byte == '"' || byte == '\\') {
        text += '\\';
      }
      text += ' ' <= byte && byte <= '~' ? byte : ' ';
    }
    text += '"';
  }

  std::function<std::int64_t(Set&)> size_;
  Reply hello_;
  std::map<std::string, Entry> entries_;
  std::map<std::string, std::string> code_;
  std::vector<std::pair<std::string, std::function<bool(Set&)>>> invariants_;
  std::multimap<std::string, Reader> fields_;
  std::vector<std::function<void(Set&, Reply&)>> lookups_;
  // Each way to ask the set whether it has a key.
  std::vector<std::function<bool(Set&, std::int64_t)>> tests_;
  std::vector<std::function<void(Set&)>> tries_of_replaced_;
  Reader keys_of_entries_;
  std::function<void(const Event&, Args&, Reply&)> guard_ =
      [](const Event& event, Args& args, Reply& reply) { event(args, reply); };
  std::int64_t lo_ = 0;
  std::int64_t n_ = 0;
  std::size_t current_ = 0;
  bool has_several_sets_ = false;
  std::vector<std::function<void()>> table_resets_;
  // The JSON of the answer that the latest query should give.
  std::string expected_;
  // The requests since the latest start.
  std::string trace_;
  Start latest_;
  // Last, so that the sets go before their trail.
  std::vector<std::unique_ptr<Set>> sets_;
};
