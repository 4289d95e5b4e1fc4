import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** See converse.py. */
public final class Probe {
  /** Answers the requests. */
  public static void main(String[] args) throws IOException {
    if (args.length > 0) {
      withOperations();
    } else {
      withEvents();
    }
  }

  private static void withEvents() throws IOException {
    var check = new SparseCheck<List<Integer>>("pro\"be", set -> unlessItHolds(13, set).size());
    try {
      check.declare("maxN", 9);
    } catch (IllegalArgumentException misspelt) {
      check.declare("max_n", 9);
    }
    check.store(
        "init",
        Object::new,
        (trail, args) -> listOf(IntStream.range(args[1], args[1] + args[0])),
        trail -> {},
        trail -> {});
    check.start("init_with", values -> listOf(Arrays.stream(values)));
    check.step("copy", (set, args) -> check.add(new ArrayList<>(set)));
    check.step("subtract", (set, args) -> set.removeAll(check.sets.get(args[0])));
    check.step(
        "clear",
        (set, args) -> {
          System.out.println("noise");
          set.clear();
        });
    check.step(
        "sort",
        (set, args) -> {
          throw new IOException("it said \"no\"\ntwice");
        });
    check.answer("bind", "failed", (set, args) -> !set.contains(args[0]));
    check.answer("iterate_remove", "visited", (set, args) -> IntStream.generate(() -> 7));
    check.show("live", set -> unlessItHolds(14, set).iterator());
    check.show("min", Collections::min);
    check.show("payloads", set -> set.stream().map(key -> Map.entry(key, 1)));
    check.members(List::contains);
    check.lookup((set, key) -> set.contains(key) ? 2 : null);
    check.serve();
  }

  private static void withOperations() throws IOException {
    var check = new SparseCheck<List<Integer>>("probe", List::size);
    check
        .operation("open", "init")
        .list()
        .store(
            Object::new,
            (trail, args) -> listOf(IntStream.range(args[1], args[1] + args[0])),
            trail -> {},
            trail -> {});
    check.operation("of", "init_with").list().start(values -> listOf(Arrays.stream(values)));
    check.operation("keep", "intersect").list().answer("returned", (set, values) -> values);
    check.operation("erase", "remove").batch().answer("returned", (set, keys) -> keys);
    check
        .operation("fill", "put", SparseCheck.Kind.ABSENT, SparseCheck.Kind.PAYLOAD)
        .batchOfPairs()
        .answer("returned", (set, pairs) -> Arrays.stream(pairs).map(pair -> pair[1] - pair[0]));
    check
        .operation("fix", "bind", SparseCheck.Kind.MEMBER)
        .answer("failed", (set, value) -> !set.contains(value));
    check.operation("drain", "clear").answer("visited", Probe::drain);
    check.operation("clone", "copy").step(set -> check.add(new ArrayList<>(set)));
    check.operation("select", "use").step((set, number) -> {});
    check.operation("push", "save").step(set -> {});
    check.operation("pop", "restore").step(set -> {});
    check.invariant("is_small", set -> set.size() < 3);
    check.invariant("validate", Probe::validate);
    check.show("live", set -> set);
    declareTables(check);
    check.serve();
  }

  private static void declareTables(SparseCheck<List<Integer>> check) {
    var tables = List.of(check.<Integer>handles().forgetAfter(2), check.<Integer>handles());
    var versions = check.versions();
    check
        .operation("issue", "put", SparseCheck.Kind.FRESH, SparseCheck.Kind.PAYLOAD)
        .step((set, name, handle) -> tables.forEach(table -> table.issue(name, handle)));
    check
        .operation("churn", "skip", SparseCheck.Kind.COUNT)
        .step((set, count) -> tables.forEach(table -> churn(table, count)));
    check
        .operation("take", "remove", SparseCheck.Kind.STALE)
        .answer("returned", (set, name) -> tables.get(0).remove(name));
    check
        .operation("find", "skip", SparseCheck.Kind.INDEX)
        .answer("returned", (set, handle) -> tables.get(0).name(handle));
    check
        .operation("get", "skip", SparseCheck.Kind.OUTSIDE)
        .answer("returned", (set, name) -> tables.stream().map(table -> table.get(name)));
    check
        .operation("bump", "skip", SparseCheck.Kind.VALUE)
        .answer(
            "returned",
            (set, x) -> List.of(versions.previous(x), versions.current(x), versions.bump(x)));
  }

  private static void churn(SparseCheck.Handles<Integer> table, int count) {
    for (int turn = 0; turn < count; turn++) {
      table.issue(100 + turn, turn);
      table.clear();
    }
  }

  private static List<Integer> drain(List<Integer> set) {
    var members = List.copyOf(set);
    set.clear();
    return members;
  }

  private static void validate(List<Integer> set) {
    unlessItHolds(13, set);
  }

  private static List<Integer> unlessItHolds(int unlucky, List<Integer> set) {
    if (set.contains(unlucky)) {
      throw new IllegalStateException("unlucky");
    }
    return set;
  }

  private static List<Integer> listOf(IntStream values) {
    return values.boxed().collect(Collectors.toCollection(ArrayList::new));
  }
}
