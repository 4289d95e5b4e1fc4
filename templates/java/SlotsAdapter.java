import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lets sparsecheck run a set that issues its keys. Change the lines marked REPLACE, or drop them.
 *
 * <pre>javac -d build SparseCheck.java SlotsAdapter.java
 * sparsecheck check -- java -cp build SlotsAdapter</pre>
 */
public final class SlotsAdapter {
  /** Answers sparsecheck's requests. */
  public static void main(String[] unused) throws IOException {
    var check = new SparseCheck<StandIn>("my-slots", map -> map.size); // REPLACE
    // sparsecheck's keys are names, and this table has the handle of each.
    var handles = check.<Long>handles(); // REPLACE: if handles recur by design, add .forgetAfter(k)
    check.start("init_empty", args -> new StandIn()); // REPLACE
    check
        .operation("issue", "put", SparseCheck.Kind.FRESH, SparseCheck.Kind.PAYLOAD)
        .step((map, name, payload) -> handles.issue(name, map.insert(payload))); // REPLACE
    check
        .operation("replace", "put", SparseCheck.Kind.MEMBER, SparseCheck.Kind.PAYLOAD)
        .step((map, name, payload) -> map.find(handles.get(name).get()).set(payload)); // REPLACE
    check
        .operation("take", "remove", SparseCheck.Kind.VALUE)
        .answer("returned", (map, name) -> handles.remove(name).map(map::remove)); // REPLACE
    check.step(
        "clear",
        (map, args) -> {
          map.clear(); // REPLACE
          handles.clear();
        });
    check.operation("sort_free_list", "skip").step(map -> map.sortFreeList()); // REPLACE
    // A set that reuses its slots never needs more than it once had entries.
    check.invariant(
        "no_lost_slot",
        map -> map.entries().allMatch(e -> e.getKey().intValue() < handles.peak())); // REPLACE
    check.show(
        "payloads",
        map -> map.entries().map(e -> List.of(handles.name(e.getKey()), e.getValue()))); // REPLACE
    check.lookup((map, name) -> handles.get(name).map(map::get)); // REPLACE
    // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init_empty", "var slots = new StandIn();");
    check.code("issue", "var h{0} = slots.insert({1});");
    check.code("replace", "slots.find(h{0}).set({1});");
    check.code("take", "System.out.println(slots.remove(h{0}));");
    check.code("clear", "slots.clear();");
    check.code("sort_free_list", "slots.sortFreeList();");
    check.code("show size", "System.out.println(slots.size);");
    check.code("show payloads", "System.out.println(slots.get(h{0}));");
    check.code("show handle", "System.out.println(h{0});");
    check.code("show broken", "System.out.println(slots.slots.size());");
    check.serve();
  }

  // Delete these two classes once your own have taken their place.

  private static final class Slot {
    private int generation;
    private Integer payload;

    void set(Integer payload) {
      this.payload = payload;
    }
  }

  /** A handle has a slot's generation in its high half, and its index in the low. */
  private static final class StandIn {
    private final List<Slot> slots = new ArrayList<>();
    private final List<Integer> free = new ArrayList<>();
    private int size;

    long insert(int payload) {
      if (free.isEmpty()) {
        free.add(slots.size());
        slots.add(new Slot());
      }
      int index = free.remove(free.size() - 1);
      slots.get(index).set(payload);
      size++;
      return handle(index);
    }

    Slot find(long handle) {
      Slot slot = slots.get((int) handle);
      return handle((int) handle) == handle && slot.payload != null ? slot : null;
    }

    Integer get(long handle) {
      Slot slot = find(handle);
      return slot == null ? null : slot.payload;
    }

    Integer remove(long handle) {
      Integer payload = get(handle);
      if (payload != null) {
        Slot slot = find(handle);
        slot.set(null);
        slot.generation += 1;
        free.add((int) handle);
        size--;
      }
      return payload;
    }

    void clear() {
      entries().forEach(entry -> remove(entry.getKey()));
    }

    void sortFreeList() {
      free.sort(Comparator.reverseOrder());
    }

    Stream<Map.Entry<Long, Integer>> entries() {
      return IntStream.range(0, slots.size())
          .filter(index -> slots.get(index).payload != null)
          .mapToObj(index -> Map.entry(handle(index), slots.get(index).payload));
    }

    private long handle(int index) {
      return (long) slots.get(index).generation << Integer.SIZE | index;
    }
  }
}
