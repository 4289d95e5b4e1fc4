import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;

/**
 * The line protocol of sparsecheck, which needs no change. It collects the calls to a set of
 * {@code int}, declares what they amount to, and serves requests.
 */
final class SparseCheck<S> {
  /** Gets the set and the numbers of its step. */
  interface Step<S> {
    void take(S set, int[] args) throws Exception;
  }

  /** Likewise, and returns a field of the reply. */
  interface Question<S> {
    Object ask(S set, int[] args) throws Exception;
  }

  private static final String DECLARABLE =
      "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet";

  final List<S> sets = new ArrayList<>();
  private int current;
  private int lo;
  private int count;
  private final Function<S, Number> size;
  private final Map<String, Object> hello = new LinkedHashMap<>();
  private final Map<String, Function<int[], S>> starts = new LinkedHashMap<>();
  private final Map<String, Map.Entry<String, Question<S>>> steps = new LinkedHashMap<>();
  private final Map<String, List<Function<S, ?>>> fields = new LinkedHashMap<>();
  private final List<Class<? extends Throwable>> wipeouts = new ArrayList<>();

  SparseCheck(String name, Function<S, Number> size) {
    hello.putAll(Map.of("protocol", 1, "name", name, "quiet", true));
    this.size = size;
  }

  /** Sets a field of hello, such as range, unguarded or max_n. */
  void declare(String field, Object value) {
    if (!List.of(DECLARABLE.split(" ")).contains(field)) {
      throw new IllegalArgumentException(field + " is none of: " + DECLARABLE);
    }
    hello.put(field, value);
  }

  /** The numbers are N and LO for init and init_empty, and the values for init_with. */
  void start(String event, Function<int[], S> make) {
    starts.put(event, make);
  }

  /** Declares an event. What the call returns is ignored. */
  void step(String event, Step<S> call) {
    Question<S> silent =
        (set, args) -> {
          call.take(set, args);
          return null;
        };
    answer(event, "", silent);
  }

  /** Declares an event whose call returns the field result, visited or failed. */
  void answer(String event, String field, Question<S> call) {
    steps.put(event, Map.entry(field, call));
  }

  /** Declares that a step which would empty the set throws this. */
  void failsWith(Class<? extends Throwable> type) {
    wipeouts.add(type);
    declare("wipeout", "fails");
  }

  /** Declares a start, new, use, save and restore, for sets that share a trail. */
  <T> void store(
      String event,
      Supplier<T> makeTrail,
      BiFunction<T, int[], S> makeSet,
      Consumer<T> save,
      Consumer<T> restore) {
    var latest =
        new Object() {
          T trail;
          int[] args;
          final Deque<Integer> counts = new ArrayDeque<>();

          S start(int[] numbers) {
            trail = makeTrail.get();
            args = numbers;
            counts.clear();
            return makeSet.apply(trail, args);
          }

          void open(S set, int[] none) {
            counts.push(sets.size());
            save.accept(trail);
          }

          void close(S set, int[] none) {
            restore.accept(trail);
            sets.subList(counts.pop(), sets.size()).clear();
            current = current < sets.size() ? current : 0;
          }
        };
    start(event, latest::start);
    step("new", (set, args) -> add(makeSet.apply(latest.trail, latest.args)));
    step("use", (set, args) -> current = args[0]);
    step("save", latest::open);
    step("restore", latest::close);
  }

  /** Adds a set to the sets and makes it current, as copy must. */
  void add(S set) {
    current = sets.size();
    sets.add(set);
  }

  /**
   * Declares a field: a number, or an array, iterable, iterator, stream or map. Lists of one name
   * are joined.
   */
  void show(String field, Function<S, ?> read) {
    fields.computeIfAbsent(field, name -> new ArrayList<>()).add(read);
  }

  /** Shows the values for which the set's own test says yes. */
  void members(BiFunction<S, Integer, Boolean> contains) {
    show("members", set -> universe().filter(value -> contains.apply(set, value)).toArray());
  }

  /** Shows the payload that a map gives for each key, where it is not null. */
  void lookup(BiFunction<S, Integer, Number> get) {
    show(
        "payloads",
        set ->
            universe()
                .mapToObj(key -> new Number[] {key, get.apply(set, key)})
                .filter(pair -> pair[1] != null)
                .toArray());
  }

  /** Answers requests until the input ends. What the set prints goes to standard error. */
  void serve() throws IOException {
    PrintStream output = System.out;
    System.setOut(System.err);
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String request = line.split("#", -1)[0].strip();
      if (!request.isEmpty()) {
        var text = new StringBuilder();
        reply(request.replace('\t', ' ').split(" "))
            .forEach((field, value) -> write(value, text.append(",\"" + field + "\":")));
        output.print(text.replace(0, 1, "{").append("}\n"));
        output.flush();
      }
    }
  }

  private IntStream universe() {
    return IntStream.rangeClosed(lo, lo + (count - 1));
  }

  private Map<String, ?> reply(String[] words) {
    int quiet = words[0].equals("quiet") ? 1 : 0;
    var numbers = Arrays.stream(words).skip(quiet + 1).filter(word -> !word.isEmpty());
    int[] args = numbers.mapToInt(Integer::parseInt).toArray();
    if (words[quiet].equals("hello")) {
      List<String> events = new ArrayList<>(starts.keySet());
      events.addAll(steps.keySet());
      hello.putAll(Map.of("events", events, "shows", fields.keySet()));
      return hello;
    }
    Map<String, Object> reply = null;
    try {
      reply = take(words[quiet], args);
      if (quiet == 0 && !Boolean.TRUE.equals(reply.get("failed"))) {
        look(sets.get(current), reply);
      }
      return reply;
    } catch (Throwable thrown) {
      if (reply == null && wipeouts.stream().anyMatch(type -> type.isInstance(thrown))) {
        return Map.of("failed", true);
      }
      var trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      return Map.of("error", trace.toString());
    }
  }

  private Map<String, Object> take(String event, int[] args) throws Exception {
    Map<String, Object> reply = new LinkedHashMap<>();
    if (!starts.containsKey(event)) {
      var step = steps.get(event);
      Object returned = step.getValue().ask(sets.get(current), args);
      if (!step.getKey().isEmpty()) {
        reply.put(step.getKey(), plain(returned, null));
      }
      return reply;
    }
    if (event.equals("init_with")) {
      lo = Arrays.stream(args).min().orElseThrow();
      count = Arrays.stream(args).max().orElseThrow() - lo + 1;
    } else {
      args = Arrays.copyOf(args, 2);
      count = args[0];
      lo = args[1];
    }
    sets.clear();
    add(starts.get(event).apply(args));
    return reply;
  }

  private void look(S set, Map<String, Object> reply) {
    Number held = size.apply(set);
    reply.put("size", held);
    for (String field : fields.keySet()) {
      if (held.longValue() != 0 || !(field.equals("min") || field.equals("max"))) {
        for (Function<S, ?> read : fields.get(field)) {
          reply.put(field, plain(read.apply(set), reply.get(field)));
        }
      }
    }
  }

  /** Runs an iterator now, where its exception is a finding, and adds to the earlier list. */
  private Object plain(Object value, Object earlier) {
    Iterator<?> items = value instanceof int[] && earlier == null ? null : items(value);
    if (items == null) {
      return value;
    }
    List<Object> list = new ArrayList<>();
    if (earlier != null) {
      items(earlier).forEachRemaining(list::add);
    }
    // Enough to see that an iterator yields too much, even one that never ends.
    for (int left = count + 8; left > 0 && items.hasNext(); left--) {
      Object item = items.next();
      list.add(item instanceof Map.Entry ? plain(item, null) : item);
    }
    return list;
  }

  /** Null if the value is no list. */
  private static Iterator<?> items(Object value) {
    if (value instanceof Iterable) {
      return ((Iterable<?>) value).iterator();
    } else if (value instanceof BaseStream) {
      return ((BaseStream<?, ?>) value).iterator();
    } else if (value instanceof Map) {
      return ((Map<?, ?>) value).entrySet().iterator();
    } else if (value instanceof Map.Entry) {
      var pair = (Map.Entry<?, ?>) value;
      return Arrays.asList(pair.getKey(), pair.getValue()).iterator();
    } else if (value != null && value.getClass().isArray()) {
      var indices = IntStream.range(0, Array.getLength(value));
      return indices.mapToObj(index -> Array.get(value, index)).iterator();
    }
    return value instanceof Iterator ? (Iterator<?>) value : null;
  }

  private static void write(Object value, StringBuilder text) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      text.append(value);
      return;
    }
    Iterator<?> items = items(value);
    if (value instanceof int[]) {
      text.append(Arrays.toString((int[]) value));
    } else if (items != null) {
      text.append('[');
      while (items.hasNext()) {
        write(items.next(), text);
        text.append(items.hasNext() ? "," : "");
      }
      text.append(']');
    } else {
      text.append('"');
      for (char unit : value.toString().toCharArray()) {
        boolean bare = ' ' <= unit && unit <= '~' && unit != '"' && unit != '\\';
        text.append(bare ? String.valueOf(unit) : String.format("\\u%04x", (int) unit));
      }
      text.append('"');
    }
  }
}
