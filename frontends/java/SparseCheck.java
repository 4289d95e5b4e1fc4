import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The front end of sparsecheck for Java, which speaks the line protocol for an adapter. It collects
 * the calls to a set of {@code int}, declares what they amount to, and serves requests.
 */
final class SparseCheck<S> {
  /** What an argument of an operation may be. */
  enum Kind {
    MEMBER,
    ABSENT,
    VALUE,
    OUTSIDE,
    FRESH,
    STALE,
    PAYLOAD,
    INDEX,
    COUNT,
    SET,
    FLAG
  }

  /** The current set as the model had it before a call: its keys, with their payloads. */
  static final class Model extends TreeMap<Integer, Integer> {
    private static final long serialVersionUID = 1;
    private static final Pattern NUMBER = Pattern.compile("-?[0-9]+");
    private final TreeMap<Integer, Model> sets;

    private Model(TreeMap<Integer, Model> sets) {
      this.sets = sets;
    }

    /** The set with the number that an argument has. */
    Model set(int number) {
      return sets.get(number);
    }

    /** Between its quotes, the text has the current number, and then each number and its set. */
    private static Model parse(String text) {
      String[] parts = text.split("\"");
      var sets = new TreeMap<Integer, Model>();
      for (int part = 5; part + 1 < parts.length; part += 2) {
        var set = new Model(sets);
        int[] pairs = numbers(parts[part + 1]);
        for (int at = 0; at < pairs.length; at += 2) {
          set.put(pairs[at], pairs[at + 1]);
        }
        sets.put(Integer.valueOf(parts[part]), set);
      }
      return sets.get(numbers(parts[2])[0]);
    }

    private static int[] numbers(String text) {
      return NUMBER.matcher(text).results().mapToInt(it -> Integer.parseInt(it.group())).toArray();
    }
  }

  // A step gets the set and its numbers, in a list or one by one. A question returns a field too.

  interface ListStep<S, A> {
    void take(S set, A args) throws Exception;
  }

  interface Step<S> extends ListStep<S, int[]> {}

  interface Step0<S> {
    void take(S set) throws Exception;
  }

  interface Step1<S> {
    void take(S set, int first) throws Exception;
  }

  interface Step2<S> {
    void take(S set, int first, int second) throws Exception;
  }

  interface ListQuestion<S, A> {
    Object ask(S set, A args) throws Exception;
  }

  interface Question<S> extends ListQuestion<S, int[]> {}

  interface Question0<S> {
    Object ask(S set) throws Exception;
  }

  interface Question1<S> {
    Object ask(S set, int first) throws Exception;
  }

  interface Question2<S> {
    Object ask(S set, int first, int second) throws Exception;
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
      "unguarded range starts_at min_n max_n max_depth max_sets undoes wipeout quiet";
  private static final String ANSWERS = "result returned visited failed left joined";
  private static final String PROMISED_ANSWERS = "result returned visited";
  private static final String STARTS = "init init_with init_empty";
  private static final List<String> VIEWS_OF_MEMBERS = List.of("dom", "dense", "live", "members");
  private static final String UNIVERSE = "without a lower max_n, the universe";

  /** A list is cut off this far beyond N: enough to see that it has too much, or never ends. */
  private static final int SPARE_ITEMS = 32;

  final List<S> sets = new ArrayList<>();
  private int current;
  private boolean hasSeveralSets;
  private int lo;
  private int count;
  private Start latest = new Start();
  private final Function<S, Number> size;
  private final Map<String, Object> hello = new LinkedHashMap<>();
  private final Map<String, Operation> operations = new LinkedHashMap<>();
  private final Map<String, String> code = new LinkedHashMap<>();
  private final List<Map.Entry<String, Question0<S>>> invariants = new ArrayList<>();
  private final List<Runnable> tableResets = new ArrayList<>();
  private final Map<String, List<Function<S, ?>>> fields = new LinkedHashMap<>();
  private final List<BiFunction<S, Integer, ?>> lookups = new ArrayList<>();
  // Each way to ask the set whether it has a key.
  private final List<BiFunction<S, Integer, Boolean>> tests = new ArrayList<>();
  private final List<Handles<?>> tablesOfHandles = new ArrayList<>();
  private final List<Class<? extends Throwable>> wipeouts = new ArrayList<>();

  SparseCheck(String name, Function<S, Number> size) {
    hello.putAll(Map.of("protocol", 1, "name", name, "quiet", true));
    this.size = size;
  }

  /**
   * Runs {@code sparsecheck check}, from the PATH, with these options on the main method of the
   * adapter. Unless it passes, this fails with its report.
   */
  static void assertConforms(Class<?> adapter, String... options) throws Exception {
    var command = new ArrayList<>(List.of("sparsecheck", "check"));
    command.addAll(List.of(options));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    command.addAll(List.of("--", java, "-cp", classPathOf(adapter), adapter.getName()));
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException cause) {
      throw new IOException("put sparsecheck on the PATH, with pip, npm or Cargo", cause);
    }
    String report = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int status = process.waitFor();
    if (status != 0) {
      throw new AssertionError("sparsecheck ended with status " + status + "\n\n" + report);
    }
  }

  /** A test runner may load the tests from the class path, the module path or a loader's own. */
  private static String classPathOf(Class<?> adapter) throws Exception {
    List<String> paths = new ArrayList<>();
    if (adapter.getClassLoader() instanceof URLClassLoader) {
      for (var url : ((URLClassLoader) adapter.getClassLoader()).getURLs()) {
        paths.add(Path.of(url.toURI()).toString());
      }
    }
    paths.add(System.getProperty("java.class.path", ""));
    paths.add(System.getProperty("jdk.module.path", ""));
    paths.removeIf(String::isEmpty);
    return String.join(File.pathSeparator, paths);
  }

  /** Sets a field of hello, such as range, unguarded or max_n. */
  void declare(String field, Object value) {
    if (!isOneOf(DECLARABLE, field)) {
      throw new AdapterException(field + " is none of: " + DECLARABLE);
    }
    if (value != null && (field.equals("range") || field.equals("starts_at"))) {
      value = plain(field, value);
      Iterator<?> ends = items(items(value) == null ? new Object[] {value} : value);
      ends.forEachRemaining(end -> requireInt(field, end));
    }
    hello.put(field, value);
  }

  /** The numbers are N and LO for init and init_empty, and the values for init_with. */
  void start(String event, Function<int[], S> make) {
    register(event, event, null).list().start(make);
  }

  /** Declares an event. What the call returns is ignored. */
  void step(String event, Step<S> call) {
    register(event, event, null).list().step(call);
  }

  /** Declares an event whose call returns a field, such as result or visited. */
  void answer(String event, String field, Question<S> call) {
    register(event, event, null).list().answer(field, call);
  }

  /** Declares a method by its effect: that of an event, or skip, removal, addition or change. */
  Operation operation(String name, String refines, Kind... kinds) {
    return register(name, refines, List.of(kinds));
  }

  /** Checks this at each look. It is broken if the call returns false or throws. */
  void invariant(String name, Question0<S> holds) {
    invariants.add(Map.entry(name, holds));
  }

  /**
   * The same for a void method, given as in {@code Mine::validate}. The last parameter takes
   * nothing: without it, a lambda that calls a method would be ambiguous.
   */
  void invariant(String name, Step0<S> validate, Void... none) {
    invariant(
        name,
        set -> {
          validate.take(set);
          return true;
        });
  }

  /** A table for a set that issues its keys. Each start empties it. */
  <H> Handles<H> handles() {
    var handles = new Handles<H>();
    tableResets.add(handles::reset);
    tablesOfHandles.add(handles);
    return handles;
  }

  /** A table for a set whose caller makes the handles. Each start empties it. */
  Versions versions() {
    var versions = new Versions();
    tableResets.add(versions.versions::clear);
    return versions;
  }

  /** Declares that a step which would empty the set throws this. */
  void failsWith(Class<? extends Throwable> type) {
    wipeouts.add(type);
    declare("wipeout", "fails");
  }

  /** Declares new and use. A new set is made as the latest start made the first. */
  void severalSets() {
    hasSeveralSets = true;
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
    register(event, event, null).list().store(makeTrail, makeSet, save, restore);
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
    tests.add(contains);
    show("members", set -> universe().filter(value -> contains.apply(set, value)).toArray());
  }

  /** Shows the payload that a map gives for each key, where it is not null or an empty optional. */
  void lookup(BiFunction<S, Integer, ?> get) {
    lookups.add(get.andThen(SparseCheck::unwrapped));
    tests.add(get.andThen(payload -> unwrapped(payload) != null));
  }

  /** Gives the code of a call, or of "show FIELD", for a report to show a fault with. */
  void code(String name, String template) {
    code.put(name, template);
  }

  /** Answers requests until the input ends. What the set prints goes to standard error. */
  void serve() throws IOException {
    if (fields.containsKey("payloads") && Collections.disjoint(fields.keySet(), VIEWS_OF_MEMBERS)) {
      var entries = fields.get("payloads").get(0);
      show("live", entries.andThen(it -> keysOfPairs(plain("payloads", it))));
    }
    PrintStream output = System.out;
    System.setOut(System.err);
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] parts = line.split("#", 2);
      String request = parts[0].strip();
      if (!request.isEmpty()) {
        var text = new StringBuilder();
        write(reply(request.replace('\t', ' ').split(" "), parts[parts.length - 1]), text);
        output.print(text.append('\n'));
        output.flush();
      }
    }
    try {
      dispose();
    } catch (Exception thrown) {
      throw new IllegalStateException("the last set could not be closed", thrown);
    }
  }

  /** An event is an operation that is named by its word, and has no list of kinds. */
  private Operation register(String name, String event, List<Kind> kinds) {
    var operation = new Operation(name, event, kinds);
    var earlier = operations.put(kinds == null ? name : name + " as " + event, operation);
    if (earlier != null && kinds != null) {
      throw new AdapterException(name + " is declared twice");
    }
    return operation;
  }

  private static List<Object> keysOfPairs(Object pairs) {
    List<Object> keys = new ArrayList<>();
    items(pairs).forEachRemaining(it -> keys.add(items(it) == null ? null : items(it).next()));
    return keys;
  }

  private IntStream universe() {
    return IntStream.rangeClosed(lo, lo + (count - 1));
  }

  private void callTrail(String event) {
    if (!latest.trailCalls.containsKey(event)) {
      throw new AdapterException(event + " needs a trail, so give every start with store");
    }
    latest.trailCalls.get(event).run();
  }

  private void keepSets(int kept) throws Exception {
    while (sets.size() > kept) {
      close(sets.remove(sets.size() - 1));
    }
  }

  private void dispose() throws Exception {
    tableResets.forEach(Runnable::run);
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

  private Map<String, ?> declaration() {
    List<Operation> calls = new ArrayList<>(operations.values());
    calls.sort(Comparator.comparing(call -> call.begin == null));
    hello.put("events", calls.stream().filter(Operation::isEvent).map(call -> call.name).toArray());
    var own = calls.stream().filter(call -> !call.isEvent());
    hello.put("operations", own.map(Operation::declaration).toArray());
    Map<String, String> answers = new LinkedHashMap<>();
    operations.forEach((key, call) -> answers.put(key, call.field));
    answers.values().removeIf(field -> field == null || !isOneOf(PROMISED_ANSWERS, field));
    var shows = new TreeSet<>(fields.keySet());
    if (!lookups.isEmpty()) {
      shows.addAll(List.of("members", "payloads"));
    }
    hello.putAll(Map.of("answers", answers, "shows", shows, "code", code));
    return hello;
  }

  private Map<String, ?> reply(String[] words, String model) {
    int quiet = words[0].equals("quiet") ? 1 : 0;
    if (words[quiet].equals("hello")) {
      return declaration();
    }
    int end = Arrays.asList(words).indexOf("as");
    var numbers =
        Arrays.stream(words, quiet + 1, end > quiet ? end : words.length)
            .filter(word -> !word.isEmpty());
    String key = words[quiet] + (end > quiet ? " as " + words[words.length - 1] : "");
    var reply = callAndLook(key, numbers, quiet == 1, model);
    for (var table : tablesOfHandles) {
      if (table.fault != null) {
        return Map.of("error", table.fault, "handle", true);
      }
    }
    return reply;
  }

  private Map<String, ?> callAndLook(
      String key, Stream<String> numbers, boolean isQuiet, String model) {
    // It keeps what should have happened, even if the call throws.
    Map<String, Object> reply = new LinkedHashMap<>();
    boolean hasReturned = false;
    try {
      int[] args = numbers.mapToInt(word -> requireInt(UNIVERSE, Long.valueOf(word))).toArray();
      take(key, args, model, reply);
      hasReturned = true;
      if (!isQuiet && !Boolean.TRUE.equals(reply.get("failed"))) {
        look(sets.get(current), reply);
      }
      return reply;
    } catch (AdapterException mistake) {
      // An error that is no string ends the run with status 2, and blames no set.
      return Map.of("error", List.of(mistake.getMessage()));
    } catch (Throwable thrown) {
      reply.keySet().retainAll(List.of("left", "joined"));
      if (!hasReturned && wipeouts.stream().anyMatch(type -> type.isInstance(thrown))) {
        reply.put("failed", true);
        return reply;
      }
      var trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      reply.put("error", trace.toString().replaceAll("(?m)^\tat SparseCheck[.$].*\\R", ""));
      if (hasReturned) {
        reply.put("reading", true);
      }
      return reply;
    }
  }

  private void take(String key, int[] args, String model, Map<String, Object> reply)
      throws Exception {
    Operation operation = operations.get(key);
    if (operation != null && operation.begin != null) {
      begin(operation, args);
      return;
    }
    if (operation == null || operation.call == null) {
      String name = key.split(" ")[0];
      throw new AdapterException(name + " has no call; give it with step, answer, start or store");
    }
    final int before = sets.size();
    String field = operation.field;
    String expected = operation.ofTheModel.isEmpty() ? null : ask(operation, model, args, reply);
    Object value = operation.call.ask(sets.get(current), args);
    if ("mismatch".equals(field)) {
      String got = comparable(value);
      if (!got.equals(expected)) {
        reply.put(field, Map.of("got", got, "expected", expected));
      }
    } else if ("left".equals(field) || "joined".equals(field)) {
      List<Object> items = keysOrEntries(value, 0);
      reply.put(field, items);
      if (field.equals("left") && !items.isEmpty() && items.get(0) instanceof List) {
        reply.put(field, keysOfPairs(items));
        reply.put("returned", items.stream().map(it -> ((List<?>) it).get(1)).toArray());
      }
    } else if ("returned".equals(field)) {
      reply.put(field, payloads(unwrapped(value), args.length));
    } else if (field != null) {
      reply.put(field, plain(field, value));
    }
    follow(operation, args, before);
  }

  /** Adds the effect that the model expects to the reply, and gives the answer that it expects. */
  private String ask(Operation operation, String text, int[] args, Map<String, Object> reply) {
    if (!text.strip().startsWith("{")) {
      throw new AdapterException(operation.name + " reads the model, which its request lacks");
    }
    Model model = Model.parse(text);
    String answer = null;
    try {
      for (var expectation : operation.ofTheModel.entrySet()) {
        String field = expectation.getKey();
        Object value = expectation.getValue().ask(model, args);
        if (field.equals("mismatch")) {
          answer = comparable(value);
        } else {
          List<Object> items = keysOrEntries(value, Integer.MAX_VALUE / 2);
          boolean hasPayloads = !items.isEmpty() && items.get(0) instanceof List;
          reply.put(field, field.equals("left") && hasPayloads ? keysOfPairs(items) : items);
        }
      }
    } catch (Exception thrown) {
      throw new AdapterException(operation.name + " raised " + thrown + " on the model");
    }
    return answer;
  }

  /** No key, one or several, as a list. Those of a map come with their payloads. */
  private List<Object> keysOrEntries(Object given, int spare) {
    Object value = unwrapped(given);
    Iterator<?> items = value instanceof Map.Entry ? null : items(value);
    var list = listed(items == null ? new Object[] {value} : items, spare, this::nested);
    list.removeIf(Objects::isNull);
    return list;
  }

  /** A text that is the same for equal numbers, and lists of them, whatever their types. */
  private String comparable(Object value) {
    var text = new StringBuilder();
    write(nested(value), text);
    return text.toString();
  }

  private Object nested(Object value) {
    List<Object> list = listed(unwrapped(value), 0, this::nested);
    return list == null ? scalar(value) : list;
  }

  /** Keeps the sets in step with the event, whichever call made it. */
  private void follow(Operation operation, int[] args, int setsBefore) throws Exception {
    String event = operation.event;
    if (event.equals("save")) {
      latest.countsAtSaves.push(setsBefore);
    } else if (event.equals("restore")) {
      keepSets(latest.countsAtSaves.pop());
      current = current < sets.size() ? current : 0;
    } else if (event.equals("use") && setsBefore > 1) {
      current = args[0];
    } else if ((event.equals("new") || event.equals("copy")) && !operation.isEvent()) {
      if (hasSeveralSets && sets.size() == setsBefore) {
        throw new AdapterException(operation.name + " must give its new set to add");
      }
    }
  }

  private void begin(Operation start, int[] args) throws Exception {
    dispose();
    if (start.event.equals("init_with")) {
      lo = Arrays.stream(args).min().orElseThrow();
      count = Arrays.stream(args).max().orElseThrow() - lo + 1;
    } else {
      args = Arrays.copyOf(args, 2);
      count = args[0];
      lo = args[1];
    }
    requireInt(UNIVERSE, (long) lo + count - 1);
    start.begin.accept(args);
    add(latest.makeSet.get());
  }

  private void look(S set, Map<String, Object> reply) {
    Number held = size.apply(set);
    reply.put("size", held);
    if (!invariants.isEmpty()) {
      reply.put("broken", broken(set));
    }
    for (String field : fields.keySet()) {
      if (held.longValue() != 0 || !(field.equals("min") || field.equals("max"))) {
        for (Function<S, ?> read : fields.get(field)) {
          reply.put(field, joined(reply.get(field), plain(field, read.apply(set))));
        }
      }
    }
    for (var get : lookups) {
      var pairs = universe().mapToObj(key -> new Object[] {key, scalar(get.apply(set, key))});
      var found = pairs.filter(pair -> pair[1] != null).toArray(Object[][]::new);
      // Joined, neither the earlier pairs nor these would show that they miss a key.
      int[] keys = Arrays.stream(found).mapToInt(pair -> (int) pair[0]).toArray();
      Object earlier = reply.get("payloads");
      if (earlier == null || listsEveryKey(earlier, keys)) {
        reply.put("payloads", joined(earlier, found));
      }
      if (!reply.containsKey("members") || keys.length != held.longValue()) {
        reply.put("members", keys);
      }
    }
    for (var table : tablesOfHandles) {
      table.tryReplaced(name -> tests.stream().anyMatch(test -> test.apply(set, name)));
    }
  }

  private boolean listsEveryKey(Object payloads, int[] keys) {
    var listed = keysOfPairs(payloads).stream().map(String::valueOf).collect(Collectors.toSet());
    return IntStream.of(keys).mapToObj(String::valueOf).allMatch(listed::contains);
  }

  private List<String> broken(S set) {
    List<String> names = new ArrayList<>();
    for (var invariant : invariants) {
      String name = invariant.getKey();
      Object value = null;
      try {
        value = unwrapped(invariant.getValue().ask(set));
      } catch (Exception | AssertionError reason) {
        // That is how a validate method says no.
        names.add(name + " (" + reason + ")");
      }
      Object answer = asBoolean(value);
      if (answer instanceof String) {
        throw new AdapterException(
            "the invariant " + name + " is " + answer + ", which is no boolean");
      }
      if (Boolean.FALSE.equals(answer)) {
        names.add(name);
      }
    }
    return names;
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
      return asBoolean(value);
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
    List<Object> list = listed(value, 0, item -> isPair(field, item) ? pair(item) : scalar(item));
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
    return listed(item, 0, SparseCheck::scalar);
  }

  /** No payload, one or several, as a list. */
  private List<Object> payloads(Object value, int turns) {
    Iterator<?> items = items(value);
    var payloads = listed(items == null ? new Object[] {value} : items, turns, SparseCheck::scalar);
    payloads.removeIf(Objects::isNull);
    return payloads;
  }

  /** Null if the value is no list. A batch may give an item for each of its turns. */
  private List<Object> listed(Object value, int turns, Function<Object, Object> convert) {
    Iterator<?> items = items(value);
    if (items == null) {
      return null;
    }
    List<Object> list = new ArrayList<>();
    while (list.size() < count + turns + SPARE_ITEMS && items.hasNext()) {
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

  private static int requireInt(String what, Object value) {
    if (!(value instanceof Number)
        || ((Number) value).doubleValue() != ((Number) value).intValue()) {
      throw new AdapterException(what + " reaches " + value + ", which is no int");
    }
    return ((Number) value).intValue();
  }

  /** What is no boolean goes as text, which sparsecheck refuses. */
  private static Object asBoolean(Object value) {
    if (value instanceof Number && isOneOf("0 1", value.toString())) {
      return ((Number) value).intValue() == 1;
    }
    return value == null || value instanceof Boolean ? value : value.toString();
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
    } else if (value instanceof Map) {
      text.append('{');
      while (items.hasNext()) {
        var field = (Map.Entry<?, ?>) items.next();
        write(field.getKey(), text);
        write(field.getValue(), text.append(':'));
        text.append(items.hasNext() ? "," : "");
      }
      text.append('}');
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

  /** What the name in a request stands for. Its step, answer, query or start gives the call. */
  final class Operation {
    private final String name;
    private final String event;
    private final List<Kind> kinds;
    // By the field that each is for.
    private final Map<String, Question<Model>> ofTheModel = new LinkedHashMap<>();
    private boolean isBatch;
    private String field;
    private Question<S> call;
    private Consumer<int[]> begin;

    private Operation(String name, String event, List<Kind> kinds) {
      this.name = name;
      this.event = event;
      this.kinds = kinds;
    }

    void step(Step0<S> call) {
      taking(0).step((set, args) -> call.take(set));
    }

    void step(Step1<S> call) {
      taking(1).step((set, args) -> call.take(set, args[0]));
    }

    void step(Step2<S> call) {
      taking(2).step((set, args) -> call.take(set, args[0], args[1]));
    }

    void answer(String field, Question0<S> call) {
      taking(0).answer(field, (set, args) -> call.ask(set));
    }

    void answer(String field, Question1<S> call) {
      taking(1).answer(field, (set, args) -> call.ask(set, args[0]));
    }

    void answer(String field, Question2<S> call) {
      taking(2).answer(field, (set, args) -> call.ask(set, args[0], args[1]));
    }

    /** The call must return what the second function makes of the model. */
    void query(Question0<S> call, Question0<Model> expect) {
      taking(0)
          .query(
              (set, args) -> call.ask(set),
              (model, args) -> expect.ask(model));
    }

    void query(Question1<S> call, Question1<Model> expect) {
      taking(1)
          .query(
              (set, args) -> call.ask(set, args[0]),
              (model, args) -> expect.ask(model, args[0]));
    }

    void query(Question2<S> call, Question2<Model> expect) {
      taking(2)
          .query(
              (set, args) -> call.ask(set, args[0], args[1]),
              (model, args) -> expect.ask(model, args[0], args[1]));
    }

    /** The function gives the members that should leave. */
    Operation left(Question0<Model> expect) {
      taking(0).left((model, args) -> expect.ask(model));
      return this;
    }

    Operation left(Question1<Model> expect) {
      taking(1).left((model, args) -> expect.ask(model, args[0]));
      return this;
    }

    Operation left(Question2<Model> expect) {
      taking(2).left((model, args) -> expect.ask(model, args[0], args[1]));
      return this;
    }

    /** The function gives the keys that should join, or their entries. */
    Operation joined(Question0<Model> expect) {
      taking(0).joined((model, args) -> expect.ask(model));
      return this;
    }

    Operation joined(Question1<Model> expect) {
      taking(1).joined((model, args) -> expect.ask(model, args[0]));
      return this;
    }

    Operation joined(Question2<Model> expect) {
      taking(2).joined((model, args) -> expect.ask(model, args[0], args[1]));
      return this;
    }

    /** The call gets N and LO. */
    void start(BiFunction<Integer, Integer, S> make) {
      taking(2).start(args -> make.apply(args[0], args[1]));
    }

    /** The call gets one array, as init_with, intersect, a store and three numbers need. */
    Listed<int[]> list() {
      return new Listed<>(this, args -> args);
    }

    /** The call gets an array of keys. */
    Listed<int[]> batch() {
      if (event.equals("put")) {
        throw new AdapterException(name + " refines put, so it is given with batchOfPairs");
      }
      isBatch = true;
      return list();
    }

    /** For put: the call gets an array of pairs of a key and a payload. */
    Listed<int[][]> batchOfPairs() {
      if (!event.equals("put")) {
        throw new AdapterException(name + " does not refine put, so it is given with batch");
      }
      isBatch = true;
      return new Listed<>(
          this,
          args -> {
            int[][] pairs = new int[args.length / 2][];
            Arrays.setAll(pairs, turn -> new int[] {args[2 * turn], args[2 * turn + 1]});
            return pairs;
          });
    }

    private Listed<int[]> taking(int arity) {
      boolean takesList = event.equals("init_with") || event.equals("intersect");
      return new Listed<>(
          this,
          args -> {
            if (takesList || args.length != arity) {
              String given = takesList ? "a list" : String.valueOf(args.length);
              String counts = "it takes " + arity + " numbers, and gets " + given;
              throw new AdapterException("the call of " + name + " does not fit: " + counts);
            }
            return args;
          });
    }

    private boolean isEvent() {
      return kinds == null;
    }

    private Map<String, ?> declaration() {
      Map<String, Object> fields = new LinkedHashMap<>(Map.of("name", name));
      fields.put("as", event);
      if (!kinds.isEmpty()) {
        fields.put("args", kinds.stream().map(it -> it.name().toLowerCase(Locale.ROOT)).toArray());
      }
      if (isBatch) {
        fields.put("batch", true);
      }
      if (!ofTheModel.isEmpty()) {
        fields.put("model", true);
      }
      return fields;
    }
  }

  /** An operation whose call gets all of its numbers in one argument. */
  final class Listed<A> {
    private final Operation operation;
    private final Function<int[], A> argument;

    private Listed(Operation operation, Function<int[], A> argument) {
      this.operation = operation;
      this.argument = argument;
    }

    void step(ListStep<S, A> call) {
      take(
          (set, args) -> {
            call.take(set, argument.apply(args));
            return null;
          });
    }

    void answer(String field, ListQuestion<S, A> call) {
      if (!isOneOf(ANSWERS, field)) {
        throw new AdapterException(
            operation.name + " answers " + field + ", which is none of: " + ANSWERS);
      }
      if (operation.ofTheModel.containsKey(field)) {
        throw new AdapterException(
            operation.name + " has " + field + " from the model, so it cannot answer it too");
      }
      take((set, args) -> call.ask(set, argument.apply(args)));
      operation.field = field;
    }

    void query(ListQuestion<S, A> call, ListQuestion<Model, A> expect) {
      readingTheModel("mismatch", expect).take((set, args) -> call.ask(set, argument.apply(args)));
      operation.field = "mismatch";
    }

    Listed<A> left(ListQuestion<Model, A> expect) {
      return readingTheModel("left", expect);
    }

    Listed<A> joined(ListQuestion<Model, A> expect) {
      return readingTheModel("joined", expect);
    }

    private Listed<A> readingTheModel(String field, ListQuestion<Model, A> expect) {
      operation.ofTheModel.put(field, (model, args) -> expect.ask(model, argument.apply(args)));
      return this;
    }

    void start(Function<A, S> make) {
      requireStart();
      // A copy, since a set may keep the array and new needs it again.
      operation.begin = args -> latest.makeSet = () -> make.apply(argument.apply(args.clone()));
    }

    <T> void store(
        Supplier<T> makeTrail, BiFunction<T, A, S> makeSet, Consumer<T> save, Consumer<T> restore) {
      requireStart();
      if ((save == null) != (restore == null)) {
        throw new AdapterException(operation.name + " takes both save and restore, or neither");
      }
      operation.begin =
          args -> {
            T trail = makeTrail.get();
            latest.trail = trail;
            latest.makeSet = () -> makeSet.apply(trail, argument.apply(args.clone()));
            if (save != null) {
              latest.trailCalls.put("save", () -> save.accept(trail));
              latest.trailCalls.put("restore", () -> restore.accept(trail));
            }
          };
      severalSets();
      if (save != null) {
        SparseCheck.this.step("save", (set, args) -> callTrail("save"));
        SparseCheck.this.step("restore", (set, args) -> callTrail("restore"));
      }
    }

    private void requireStart() {
      if (!isOneOf(STARTS, operation.event)) {
        throw new AdapterException(
            operation.name + " is no start; those are, or refine, one of: " + STARTS);
      }
    }

    private void take(Question<S> call) {
      if (isOneOf(STARTS, operation.event)) {
        throw new AdapterException(
            operation.name + " is no step; a start is given with start or store");
      }
      operation.call = call;
    }
  }

  private static final class Issue<H> {
    final int name;
    final H handle;
    // How many issues there will have been by then.
    double forgottenAt = Double.POSITIVE_INFINITY;

    Issue(int name, H handle) {
      this.name = name;
      this.handle = handle;
    }
  }

  /**
   * The handles that a set has issued, by sparsecheck's names. They need equals and hashCode. It
   * fails a step in which the set issues a handle again, gives one that was never issued, or finds
   * an entry by a handle that has been replaced.
   */
  static final class Handles<H> {
    private Map<Integer, Issue<H>> live;
    private Map<Integer, Issue<H>> byName;
    private Map<H, Issue<H>> byHandle;
    private Map<Integer, Issue<H>> replaced;
    private Issue<H> lastGiven;
    private String fault;
    private int peak;
    private long issues;
    private double rememberedFor = Double.POSITIVE_INFINITY;

    private Handles() {
      reset();
    }

    /** A removed handle is forgotten once this many more are issued, as it may then recur. */
    Handles<H> forgetAfter(long issues) {
      rememberedFor = issues;
      return this;
    }

    /** The handle takes the place of any that the name had. */
    void issue(int name, H handle) {
      if (byName.containsKey(name)) {
        remove(name);
        replaced.put(name, byName.get(name));
      }
      issues++;
      var issue = new Issue<>(name, handle);
      byName.put(name, issue);
      live.put(name, issue);
      peak = Math.max(peak, live.size());
      Issue<H> earlier = byHandle.put(handle, issue);
      if (isRemembered(earlier)) {
        fail("the handle %s was issued twice: for %s, and now for %s", handle, earlier.name, name);
      }
    }

    /** The handle, after its removal too. Empty if it was never issued, or is forgotten. */
    Optional<H> get(int name) {
      lastGiven = byName.get(name);
      return isRemembered(lastGiven) ? Optional.ofNullable(lastGiven.handle) : Optional.empty();
    }

    /** As get, and notes the removal if it is the first. */
    Optional<H> remove(int name) {
      Optional<H> handle = get(name);
      if (live.containsKey(name)) {
        live.remove(name).forgottenAt = issues + rememberedFor;
      }
      return handle;
    }

    /** Notes that all were removed. */
    void clear() {
      List.copyOf(live.keySet()).forEach(this::remove);
    }

    /** The name of a handle that the set has given. */
    int name(H handle) {
      Issue<H> issue = byHandle.get(handle);
      if (issue != null && byName.get(issue.name) == issue) {
        return issue.name;
      }
      var flaw = issue == null ? "nobody issued" : byName.get(issue.name).handle + " has replaced";
      fail("the set gave the handle %s, which %s", handle, flaw);
      return -1;
    }

    /** The most handles that were in use at once. A set that reuses its slots needs no more. */
    int peak() {
      return peak;
    }

    /** Has the adapter ask about each name again, while the table gives its old handle. */
    private void tryReplaced(IntPredicate finds) {
      for (Issue<H> old : replaced.values()) {
        Issue<H> latest = byName.put(old.name, old);
        lastGiven = null;
        if (isRemembered(old) && finds.test(old.name) && lastGiven == old) {
          String sentence = "the handle %s still finds an entry, although %s has replaced it";
          fail(sentence, old.handle, latest.handle);
        }
        byName.put(old.name, latest);
      }
    }

    private boolean isRemembered(Issue<H> issue) {
      return issue != null && issues < issue.forgottenAt;
    }

    private void fail(String format, Object... parts) {
      fault = fault == null ? String.format(format, parts) : fault;
    }

    /** New maps, since clearing one takes as long as when it was full. */
    private void reset() {
      // Linked, or it would take as long to iterate as when it was full.
      live = new LinkedHashMap<>();
      byName = new HashMap<>();
      byHandle = new HashMap<>();
      replaced = new HashMap<>();
      lastGiven = null;
      fault = null;
      peak = 0;
    }
  }

  /** The version of each key, which is 0 at first. */
  static final class Versions {
    private final Map<Integer, Integer> versions = new TreeMap<>();

    private Versions() {}

    int current(int key) {
      return versions.getOrDefault(key, 0);
    }

    /** Adds one, and gives the version that it had. */
    int bump(int key) {
      return versions.merge(key, 1, Integer::sum) - 1;
    }

    OptionalInt previous(int key) {
      return current(key) == 0 ? OptionalInt.empty() : OptionalInt.of(current(key) - 1);
    }
  }
}
