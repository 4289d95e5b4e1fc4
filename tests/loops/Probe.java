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
  public static void main(String[] unused) throws IOException {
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
