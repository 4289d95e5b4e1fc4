import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Lets sparsecheck run several domains on one trail. Change the lines marked REPLACE, or drop them.
 *
 * <pre>javac -d build SparseCheck.java StoreAdapter.java
 * sparsecheck check -- java -cp build StoreAdapter</pre>
 */
public final class StoreAdapter {
  /** Answers sparsecheck's requests. */
  public static void main(String[] unused) throws IOException {
    var check = new SparseCheck<StandIn>("my-store", set -> set.size); // REPLACE
    // A set is made from N and LO, its least value, which is 0 unless you declare a range.
    // Without a trail: check.start("init", ...) and check.severalSets()
    check.store(
        "init",
        () -> new Trail(), // REPLACE
        (trail, args) -> new StandIn(trail, args[0]), // REPLACE
        trail -> trail.save(), // REPLACE
        trail -> trail.restore()); // REPLACE
    // Each method has its name, the event that has its effect, and the kinds of its arguments.
    check.operation("remove", "remove").step(StandIn::remove); // REPLACE
    // A query is the call, and then the same question put to the model, which is a TreeMap.
    check.operation("isFixed", "skip").query(StandIn::isFixed, it -> it.size() == 1); // REPLACE
    check.declare("max_sets", 5000); // REPLACE: how many domains it takes
    check.failsWith(Wipeout.class); // REPLACE: without it, a domain may be empty
    // If the array is private, show the iterator: check.show("live", set -> set.iterator());
    check.show("dom", set -> set.dom); // REPLACE
    check.show("removed", set -> set.lostSinceSave()); // REPLACE
    // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init", "var trail = new Trail();\nvar x{set} = new StandIn(trail, {n});");
    check.code("new", "var x{set} = new StandIn(trail, {n});");
    check.code("use", "");
    check.code("save", "trail.save();");
    check.code("restore", "trail.restore();");
    check.code("remove", "x{set}.remove({0});");
    check.code("isFixed", "System.out.println(x{set}.isFixed());");
    check.code("a wipeout", "try { {call} } catch (Wipeout it) { System.out.println(it); }");
    check.code("show size", "System.out.println(x{set}.size);");
    check.code("show dom", "System.out.println(Arrays.toString(x{set}.dom));");
    check.code("show removed", "System.out.println(Arrays.toString(x{set}.lostSinceSave()));");
    check.serve();
  }

  // Delete these three classes once your own have taken their place.

  private static final class Wipeout extends Exception {
    private static final long serialVersionUID = 1;
  }

  private static final class Trail {
    /** The size of each domain before its first change since the latest save. */
    private Map<StandIn, Integer> sizes = new HashMap<>();

    private final Deque<Map<StandIn, Integer>> earlier = new ArrayDeque<>();

    void save() {
      earlier.push(sizes);
      sizes = new HashMap<>();
    }

    void restore() {
      sizes.forEach((domain, size) -> domain.size = size);
      sizes = earlier.pop();
    }
  }

  private static final class StandIn {
    private final Trail trail;
    private final int[] dom;
    private final int[] map;
    private int size;

    StandIn(Trail trail, int n) {
      this.trail = trail;
      dom = IntStream.range(0, n).toArray();
      map = dom.clone();
      size = n;
    }

    void remove(int value) throws Wipeout {
      trail.sizes.putIfAbsent(this, size);
      int other = dom[--size];
      dom[map[value]] = other;
      map[other] = map[value];
      dom[size] = value;
      map[value] = size;
      if (size == 0) {
        throw new Wipeout();
      }
    }

    boolean isFixed() {
      return size == 1;
    }

    int[] lostSinceSave() {
      return Arrays.copyOfRange(dom, size, trail.sizes.getOrDefault(this, size));
    }
  }
}
