import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Lets sparsecheck run a set that starts empty. Change the lines marked REPLACE, or drop them.
 *
 * <pre>javac -d build SparseCheck.java MapAdapter.java
 * sparsecheck check -- java -cp build MapAdapter</pre>
 */
public final class MapAdapter {
  /** Answers sparsecheck's requests. */
  public static void main(String[] unused) throws IOException {
    var check = new SparseCheck<StandIn>("my-map", map -> map.size); // REPLACE
    // Give N, which is args[0], only to a set that cannot grow, or its growth goes unchecked.
    check.start("init_empty", args -> new StandIn()); // REPLACE
    // Without payloads: check.step("insert", (set, args) -> set.add(args[0]));
    check.step("put", (map, args) -> map.put(args[0], args[1])); // REPLACE
    check.step("remove", (map, args) -> map.remove(args[0])); // REPLACE
    check.step("clear", (map, args) -> map.clear()); // REPLACE
    check.answer("contains", "result", (map, args) -> map.containsKey(args[0])); // REPLACE
    check.declare("unguarded", List.of("remove")); // REPLACE: these take absent keys too
    // If the arrays are private, show the iterator: check.show("live", map -> map.keySet());
    check.show("dense", map -> map.dense); // REPLACE
    check.show("sparse", map -> map.sparse); // REPLACE
    check.lookup((map, key) -> map.get(key)); // REPLACE
    check.serve();
  }

  /** Delete this once your own class has taken its place. */
  private static final class StandIn {
    private int[] dense = new int[4];
    private int[] sparse = new int[4];
    private int[] payloads = new int[4];
    private int size;

    boolean containsKey(int key) {
      return key < sparse.length && sparse[key] < size && dense[sparse[key]] == key;
    }

    Integer get(int key) {
      return containsKey(key) ? payloads[sparse[key]] : null;
    }

    void put(int key, int payload) {
      if (!containsKey(key)) {
        while (key >= sparse.length) {
          sparse = Arrays.copyOf(sparse, 2 * sparse.length);
        }
        if (size == dense.length) {
          dense = Arrays.copyOf(dense, 2 * size);
          payloads = Arrays.copyOf(payloads, 2 * size);
        }
        sparse[key] = size;
        dense[size++] = key;
      }
      payloads[sparse[key]] = payload;
    }

    void remove(int key) {
      if (containsKey(key)) {
        int slot = sparse[key];
        size--;
        sparse[dense[size]] = slot;
        dense[slot] = dense[size];
        payloads[slot] = payloads[size];
      }
    }

    void clear() {
      size = 0;
    }
  }
}
