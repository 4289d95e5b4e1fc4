import java.io.IOException;
import java.util.Arrays;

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
    // Each method has its name, the event that has its effect, and the kinds of its arguments.
    // Without payloads: check.operation("add", "insert", value).step(StandIn::add);
    var value = SparseCheck.Kind.VALUE;
    check.operation("put", "put").step(StandIn::put); // REPLACE
    check.operation("remove", "remove", value).step(StandIn::remove); // REPLACE: or MEMBER
    check.operation("clear", "clear").step(StandIn::clear); // REPLACE
    check.operation("containsKey", "contains").answer("result", StandIn::containsKey); // REPLACE
    // A query is the call, and then the same question put to the model, which is a TreeMap.
    check.operation("isEmpty", "skip").query(StandIn::isEmpty, model -> model.isEmpty()); // REPLACE
    // A call can say what it removed:
    // check.operation("pop", "removal").answer("left", StandIn::pop);
    // If the arrays are private, show the iterator: check.show("live", map -> map.keySet());
    check.show("dense", map -> map.dense); // REPLACE
    check.show("sparse", map -> map.sparse); // REPLACE
    check.lookup((map, key) -> map.get(key)); // REPLACE
    // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init_empty", "var map = new StandIn();");
    check.code("put", "map.put({0}, {1});");
    check.code("remove", "map.remove({0});");
    check.code("clear", "map.clear();");
    check.code("containsKey", "System.out.println(map.containsKey({0}));");
    check.code("isEmpty", "System.out.println(map.isEmpty());");
    check.code("show size", "System.out.println(map.size);");
    check.code("show dense", "System.out.println(Arrays.toString(map.dense));");
    check.code("show sparse", "System.out.println(Arrays.toString(map.sparse));");
    check.code("show payloads", "System.out.println(map.get({0}));");
    check.serve();
  }

  /** Delete this once your own class has taken its place. */
  private static final class StandIn {
    private int[] dense = new int[4];
    private int[] sparse = new int[4];
    private int[] payloads = new int[4];
    private int size;

    boolean isEmpty() {
      return size == 0;
    }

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
