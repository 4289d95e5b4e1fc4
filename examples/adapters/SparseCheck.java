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
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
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

  /** A mistake in the adapter, which is no fault of the set. */
  private static final class AdapterException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    AdapterException(String message) {
      super(message);
    }
  }

  /** What a start leaves for later steps. */
  private final class Start {
    Supplier<S> makeSet;
    Object trail;
    final Map<String, Runnable> trailCalls = new LinkedHashMap<>();
    final Deque<Integer> countsAtSaves = new ArrayDeque<>();
  }

  private static final String DECLARABLE =
      "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet";
  private static final String ANSWERS = "result visited failed";
  private static final String STARTS = "init init_with init_empty";
  private static final List<String> VIEWS_OF_MEMBERS = List.of("dom", "dense", "live", "members");
  private static final String UNIVERSE = "without a lower max_n, the universe";

  /** A list is cut off this far beyond N: enough to see that it has too much, or never ends. */
  private static final int SPARE_ITEMS = 32;

  final List<S> sets = new ArrayList<>();
  private int current;
  private int lo;
  private int count;
  private Start latest = new Start();
  private final Function<S, Number> size;
  private final Map<String, Object> hello = new LinkedHashMap<>();
  private final Map<String, Consumer<int[]>> starts = new LinkedHashMap<>();
  private final Map<String, Map.Entry<String, Question<S>>> steps = new LinkedHashMap<>();
  private final Map<String, List<Function<S, ?>>> fields = new LinkedHashMap<>();
  private final List<BiFunction<S, Integer, ?>> lookups = new ArrayList<>();
  private final List<Class<? extends Throwable>> wipeouts = new ArrayList<>();

  SparseCheck(String name, Function<S, Number> size) {
    hello.putAll(Map.of("protocol", 1, "name", name, "quiet", true));
    this.size = size;
  }

  /** Sets a field of hello, such as range, unguarded or max_n. */
  void declare(String field, Object value) {
    requireOneOf(DECLARABLE, field);
    if (value != null && (field.equals("range") || field.equals("starts_at"))) {
      value = plain(field, value);
      Iterator<?> ends = items(items(value) == null ? new Object[] {value} : value);
      ends.forEachRemaining(end -> requireInt(field, end));
    }
    hello.put(field, value);
  }

  /** The numbers are N and LO for init and init_empty, and the values for init_with. */
  void start(String event, Function<int[], S> make) {
    requireOneOf(STARTS, event);
    starts.put(event, args -> latest.makeSet = () -> make.apply(args));
  }

  /** Declares an event. What the call returns is ignored. */
  void step(String event, Step<S> call) {
    Question<S> silent =
        (set, args) -> {
          call.take(set, args);
          return null;
        };
    steps.put(event, Map.entry("", silent));
  }

  /** Declares an event whose call returns the field result, visited or failed. */
  void answer(String event, String field, Question<S> call) {
    requireOneOf(ANSWERS, field);
    steps.put(event, Map.entry(field, call));
  }

  /** Declares that a step which would empty the set throws this. */
  void failsWith(Class<? extends Throwable> type) {
    wipeouts.add(type);
    declare("wipeout", "fails");
  }

  /** Declares new and use. A new set is made as the latest start made the first. */
  void severalSets() {
    step("new", (set, args) -> add(latest.makeSet.get()));
    step("use", (set, args) -> current = args[0]);
  }

  /** Declares a start and several sets that share something, but have no checkpoints. */
  <T> void store(String event, Supplier<T> makeTrail, BiFunction<T, int[], S> makeSet) {
    store(event, makeTrail, makeSet, null, null);
  }

  /** Declares a start and several sets on one trail, with save and restore unless they are null. */
  <T> void store(
      String event,
      Supplier<T> makeTrail,
      BiFunction<T, int[], S> makeSet,
      Consumer<T> save,
      Consumer<T> restore) {
    requireOneOf(STARTS, event);
    if ((save == null) != (restore == null)) {
      throw new AdapterException("store takes both save and restore, or neither");
    }
    starts.put(
        event,
        args -> {
          T trail = makeTrail.get();
          latest.trail = trail;
          latest.makeSet = () -> makeSet.apply(trail, args);
          if (save != null) {
            latest.trailCalls.put("save", () -> save.accept(trail));
            latest.trailCalls.put("restore", () -> restore.accept(trail));
          }
        });
    severalSets();
    if (save != null) {
      step("save", (set, args) -> save());
      step("restore", (set, args) -> restore());
    }
  }

  /** Adds a set to the sets and makes it current, as copy must. */
  void add(S set) {
    current = sets.size();
    sets.add(set);
  }

  /**
   * Declares a field: a number, or an array, iterable, iterator, stream or bit set, or a map from
   * the set's values. Lists of one name are joined.
   */
  void show(String field, Function<S, ?> read) {
    fields.computeIfAbsent(field, name -> new ArrayList<>()).add(read);
  }

  /** Shows the values for which the set's own test says yes. */
  void members(BiFunction<S, Integer, Boolean> contains) {
    show("members", set -> universe().filter(value -> contains.apply(set, value)).toArray());
  }

  /** Shows the payload that a map gives for each key, where it is not null or an empty optional. */
  void lookup(BiFunction<S, Integer, ?> get) {
    lookups.add(get.andThen(SparseCheck::unwrapped));
  }

  /** Answers requests until the input ends. What the set prints goes to standard error. */
  void serve() throws IOException {
    completeViews();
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
    try {
      dispose();
    } catch (Exception thrown) {
      throw new IllegalStateException("the last set could not be closed", thrown);
    }
  }

  /** Shows the lookups, and the keys of the payloads where nothing else would check them. */
  private void completeViews() {
    boolean hasEntries = fields.containsKey("payloads");
    boolean lacksView = Collections.disjoint(fields.keySet(), VIEWS_OF_MEMBERS);
    if (hasEntries && lacksView) {
      show("live", fields.get("payloads").get(0).andThen(this::keysOf));
    }
    // Joined to the entries, the pairs of a lookup do not show that it misses a key.
    if (!lookups.isEmpty() && !fields.containsKey("members") && (hasEntries || lacksView)) {
      members((set, key) -> lookups.get(0).apply(set, key) != null);
    }
    for (var get : lookups) {
      show(
          "payloads",
          set ->
              universe()
                  .mapToObj(key -> new Object[] {key, get.apply(set, key)})
                  .filter(pair -> pair[1] != null));
    }
  }

  private List<Object> keysOf(Object payloads) {
    List<Object> keys = new ArrayList<>();
    items(plain("payloads", payloads)).forEachRemaining(pair -> keys.add(items(pair).next()));
    return keys;
  }

  private IntStream universe() {
    return IntStream.rangeClosed(lo, lo + (count - 1));
  }

  private Runnable trailCall(String event) {
    if (!latest.trailCalls.containsKey(event)) {
      throw new AdapterException(event + " needs a trail, so give every start with store");
    }
    return latest.trailCalls.get(event);
  }

  private void save() {
    latest.countsAtSaves.push(sets.size());
    trailCall("save").run();
  }

  private void restore() throws Exception {
    trailCall("restore").run();
    keepSets(latest.countsAtSaves.pop());
    current = current < sets.size() ? current : 0;
  }

  private void keepSets(int kept) throws Exception {
    while (sets.size() > kept) {
      close(sets.remove(sets.size() - 1));
    }
  }

  private void dispose() throws Exception {
    Object trail = latest.trail;
    latest = new Start();
    keepSets(0);
    close(trail);
  }

  private static void close(Object resource) throws Exception {
    if (resource instanceof AutoCloseable) {
      ((AutoCloseable) resource).close();
    }
  }

  private Map<String, ?> reply(String[] words) {
    int quiet = words[0].equals("quiet") ? 1 : 0;
    var numbers = Arrays.stream(words).skip(quiet + 1).filter(word -> !word.isEmpty());
    if (words[quiet].equals("hello")) {
      List<String> events = new ArrayList<>(starts.keySet());
      events.addAll(steps.keySet());
      hello.putAll(Map.of("events", events, "shows", fields.keySet()));
      return hello;
    }
    Map<String, Object> reply = null;
    try {
      int[] args = numbers.mapToInt(word -> requireInt(UNIVERSE, Long.valueOf(word))).toArray();
      reply = take(words[quiet], args);
      if (quiet == 0 && !Boolean.TRUE.equals(reply.get("failed"))) {
        look(sets.get(current), reply);
      }
      return reply;
    } catch (AdapterException mistake) {
      // An error that is no string ends the run with status 2, and blames no set.
      return Map.of("error", List.of(mistake.getMessage()));
    } catch (Throwable thrown) {
      if (reply == null && wipeouts.stream().anyMatch(type -> type.isInstance(thrown))) {
        return Map.of("failed", true);
      }
      var trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      String error = trace.toString();
      return reply == null ? Map.of("error", error) : Map.of("error", error, "reading", true);
    }
  }

  private Map<String, Object> take(String event, int[] args) throws Exception {
    Map<String, Object> reply = new LinkedHashMap<>();
    if (starts.containsKey(event)) {
      begin(event, args);
      return reply;
    }
    var step = steps.get(event);
    if (step == null || isOneOf(STARTS, event)) {
      throw new AdapterException(event + " is not declared; a start is given with start or store");
    }
    Object returned = step.getValue().ask(sets.get(current), args);
    if (!step.getKey().isEmpty()) {
      reply.put(step.getKey(), plain(step.getKey(), returned));
    }
    return reply;
  }

  private void begin(String event, int[] args) throws Exception {
    dispose();
    if (event.equals("init_with")) {
      lo = Arrays.stream(args).min().orElseThrow();
      count = Arrays.stream(args).max().orElseThrow() - lo + 1;
    } else {
      args = Arrays.copyOf(args, 2);
      count = args[0];
      lo = args[1];
    }
    requireInt(UNIVERSE, (long) lo + count - 1);
    starts.get(event).accept(args);
    add(latest.makeSet.get());
  }

  private void look(S set, Map<String, Object> reply) {
    Number held = size.apply(set);
    reply.put("size", held);
    for (String field : fields.keySet()) {
      if (held.longValue() != 0 || !(field.equals("min") || field.equals("max"))) {
        for (Function<S, ?> read : fields.get(field)) {
          reply.put(field, joined(reply.get(field), plain(field, read.apply(set))));
        }
      }
    }
  }

  private static Object joined(Object earlier, Object later) {
    if (items(earlier) == null || items(later) == null) {
      return later;
    }
    List<Object> list = new ArrayList<>();
    items(earlier).forEachRemaining(list::add);
    items(later).forEachRemaining(list::add);
    return list;
  }

  /** Runs an iterator now, where its exception is a finding. */
  private Object plain(String field, Object shown) {
    Object value = unwrapped(shown);
    if (field.equals("result") || field.equals("failed")) {
      return asBoolean(field, value);
    }
    boolean isIndex = field.equals("sparse") || field.equals("map");
    if (value instanceof Map && isIndex) {
      return byOffset(field, ((Map<?, ?>) value).entrySet());
    }
    if (value instanceof Map && !field.equals("payloads")) {
      throw new AdapterException(field + " is a map; show its keys or its values");
    }
    if (value instanceof int[]) {
      return value;
    }
    List<Object> list = listed(value, item -> isPair(field, item) ? pair(item) : scalar(item));
    if (list == null) {
      return scalar(value);
    }
    boolean listsEntries = isIndex && list.stream().allMatch(item -> item instanceof List);
    return listsEntries ? byOffset(field, list) : list;
  }

  private static boolean isPair(String field, Object item) {
    return item instanceof Map.Entry || field.equals("payloads") && items(item) != null;
  }

  private List<Object> pair(Object item) {
    return listed(item, SparseCheck::scalar);
  }

  /** Null if the value is no list. */
  private List<Object> listed(Object value, Function<Object, Object> convert) {
    Iterator<?> items = items(value);
    if (items == null) {
      return null;
    }
    List<Object> list = new ArrayList<>();
    while (list.size() < count + SPARE_ITEMS && items.hasNext()) {
      list.add(convert.apply(items.next()));
    }
    return list;
  }

  /** The array whose entry i is that of the value LO + i. */
  private List<Object> byOffset(String field, Iterable<?> entries) {
    List<Object> cells = new ArrayList<>();
    for (Object item : entries) {
      List<Object> entry = pair(item);
      Object key = entry.get(0);
      if (!(key instanceof Number)) {
        throw new AdapterException(field + " has the key " + key + ", which is no integer");
      }
      long offset = ((Number) key).longValue() - lo;
      if (0 <= offset && offset < count) {
        while (cells.size() <= offset) {
          cells.add(null);
        }
        cells.set((int) offset, entry.get(1));
      }
    }
    return cells;
  }

  private static boolean isOneOf(String names, String name) {
    return List.of(names.split(" ")).contains(name);
  }

  private static void requireOneOf(String names, String name) {
    if (!isOneOf(names, name)) {
      throw new AdapterException(name + " is none of: " + names);
    }
  }

  private static int requireInt(String what, Object value) {
    if (!(value instanceof Number)
        || ((Number) value).doubleValue() != ((Number) value).intValue()) {
      throw new AdapterException(what + " reaches " + value + ", which is no int");
    }
    return ((Number) value).intValue();
  }

  private static Boolean asBoolean(String field, Object value) {
    if (value == null || value instanceof Boolean) {
      return (Boolean) value;
    }
    if (value instanceof Number && isOneOf("0 1", value.toString())) {
      return ((Number) value).intValue() == 1;
    }
    throw new AdapterException(field + " is " + value + ", which is no boolean");
  }

  /** What an optional holds, or null. */
  private static Object unwrapped(Object value) {
    if (value instanceof Optional) {
      return ((Optional<?>) value).orElse(null);
    } else if (value instanceof OptionalInt) {
      return ((OptionalInt) value).isPresent() ? ((OptionalInt) value).getAsInt() : null;
    } else if (value instanceof OptionalLong) {
      return ((OptionalLong) value).isPresent() ? ((OptionalLong) value).getAsLong() : null;
    }
    return value;
  }

  /** What is no number goes as text, which sparsecheck refuses unless the cell is junk. */
  private static Object scalar(Object shown) {
    Object value = unwrapped(shown);
    if (value instanceof Enum) {
      return ((Enum<?>) value).ordinal();
    } else if (value instanceof Character) {
      return (int) (Character) value;
    } else if (value instanceof Number) {
      return Double.isFinite(((Number) value).doubleValue()) ? value : null;
    }
    return value == null || value instanceof Boolean ? value : value.toString();
  }

  /** Null if the value is no list. */
  private static Iterator<?> items(Object value) {
    if (value instanceof Iterable) {
      return ((Iterable<?>) value).iterator();
    } else if (value instanceof BaseStream) {
      return ((BaseStream<?, ?>) value).iterator();
    } else if (value instanceof BitSet) {
      return ((BitSet) value).stream().iterator();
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
