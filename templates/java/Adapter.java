import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lets sparsecheck run a solver's domain. Change the lines marked REPLACE, or drop them.
 *
 * <pre>javac -d build SparseCheck.java Adapter.java
 * sparsecheck check -- java -cp build Adapter</pre>
 */
public final class Adapter {
  /** Answers sparsecheck's requests. */
  public static void main(String[] unused) throws IOException {
    var check = new SparseCheck<StandIn>("my-set", set -> set.size); // REPLACE
    check.start("init", args -> new StandIn(args[0], args[1])); // REPLACE: they are N and LO
    check.step("remove", (set, args) -> set.remove(args[0])); // REPLACE
    check.step("bind", (set, args) -> set.bind(args[0])); // REPLACE
    check.step("save", (set, args) -> set.save()); // REPLACE
    check.step("restore", (set, args) -> set.restore()); // REPLACE
    check.declare("unguarded", List.of("remove")); // REPLACE: these take absent values too
    // Without a range, values count from 0.
    check.declare("range", List.of(Integer.MIN_VALUE, Integer.MAX_VALUE)); // REPLACE
    // If the arrays are private, show the iterator: check.show("live", set -> set.iterator());
    check.show("dom", set -> set.dom); // REPLACE
    check.show("map", set -> set.map); // REPLACE
    check.members((set, value) -> set.contains(value)); // REPLACE
    // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init", "var domain = new StandIn({n}, {lo});");
    check.code("remove", "domain.remove({0});");
    check.code("bind", "domain.bind({0});");
    check.code("save", "domain.save();");
    check.code("restore", "domain.restore();");
    check.code("show size", "System.out.println(domain.size);");
    check.code("show dom", "System.out.println(Arrays.toString(domain.dom));");
    check.code("show map", "System.out.println(Arrays.toString(domain.map));");
    check.code("show members", "System.out.println(domain.contains({0}));");
    check.serve();
  }

  /** Delete this once your own class has taken its place. The members are the start of dom. */
  private static final class StandIn {
    private final int lo;
    private final int[] dom;
    private final int[] map;
    private final Deque<Integer> trail = new ArrayDeque<>();
    private int size;

    StandIn(int n, int lo) {
      this.lo = lo;
      dom = IntStream.range(0, n).map(offset -> lo + offset).toArray();
      map = IntStream.range(0, n).toArray();
      size = n;
    }

    boolean contains(int value) {
      return lo <= value && (long) value - lo < map.length && map[value - lo] < size;
    }

    void remove(int value) {
      if (contains(value)) {
        move(value, --size);
      }
    }

    void bind(int value) {
      move(value, 0);
      size = 1;
    }

    void save() {
      trail.push(size);
    }

    void restore() {
      size = trail.pop();
    }

    private void move(int value, int slot) {
      int other = dom[slot];
      int vacated = map[value - lo];
      dom[vacated] = other;
      map[other - lo] = vacated;
      dom[slot] = value;
      map[value - lo] = slot;
    }
  }
}
