import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An adapter for each name in verdicts.txt. See judge.py. */
public final class Cases {
  private enum Key {
    RED,
    GREEN,
    BLUE
  }

  /** A correct set. Removed keys stay behind the members, as in a domain. */
  private static class Hashed {
    final List<Integer> keys = new ArrayList<>();
    final Map<Integer, Integer> slots = new HashMap<>();
    final Map<Integer, Integer> payloads = new HashMap<>();
    int size;

    Hashed(int n, int lo) {
      IntStream.range(0, n).forEach(offset -> put(lo + offset, 0));
    }

    final void put(int key, int payload) {
      if (slots.putIfAbsent(key, keys.size()) == null) {
        keys.add(key);
      }
      if (payloads.put(key, payload) == null) {
        move(key, size++);
      }
    }

    void remove(int key) {
      payloads.remove(key);
      move(key, --size);
    }

    private void move(int key, int slot) {
      int vacated = slots.get(key);
      slots.put(keys.get(slot), vacated);
      slots.put(key, slot);
      Collections.swap(keys, slot, vacated);
    }
  }

  private static final class Announced extends Hashed implements AutoCloseable {
    private final String name;

    Announced(String name) {
      super(0, 0);
      this.name = name;
      System.out.println(name + " made");
    }

    @Override
    public void close() {
      System.out.println(name + " gone");
      if (name.equals("set 3")) {
        throw new IllegalStateException("unlucky");
      }
    }
  }

  private final SparseCheck<Hashed> check = new SparseCheck<>("case", set -> set.size);
  private int made;

  /** Answers the requests, as the case that the argument names. */
  public static void main(String[] args) throws IOException {
    var cases = new Cases();
    cases.declare(args[0]);
    cases.check.serve();
    System.out.println("served");
  }

  private void declare(String name) {
    switch (name) {
      case "hashed-map":
        asClassicMap();
        check.show("sparse", set -> set.slots);
        check.show("payloads", set -> set.payloads);
        break;
      case "listed-entries":
        asClassicMap();
        check.show("sparse", set -> set.slots.entrySet().stream());
        break;
      case "hashed-domain":
        asDomain();
        check.show("map", set -> set.slots);
        break;
      case "stale-index":
        asClassicMap();
        check.show("sparse", set -> set.keys.stream().collect(Collectors.toMap(k -> k, k -> 0)));
        break;
      case "map-as-dense":
        asMap();
        check.show("dense", set -> set.slots);
        break;
      case "own-types":
      case "negated-result":
        ownTypes(name.equals("own-types"));
        break;
      case "result-is-a-list":
        asDomain();
        check.answer("remove", "result", (set, args) -> set.keys);
        break;
      case "wide-range":
        check.declare("range", new long[] {0, (1L << 53) + 1});
        break;
      case "late-start":
        asDomain();
        check.declare("range", null);
        check.declare("starts_at", Integer.MAX_VALUE);
        break;
      case "misspelt-answer":
        check.answer("remove", "reslt", (set, args) -> true);
        break;
      case "misspelt-show":
        asDomain();
        check.show("dens", set -> set.keys);
        break;
      case "misspelt-declare":
        check.declare("maxN", 9);
        break;
      case "start-as-step":
        check.step("init", (set, args) -> new Hashed(args[0], args[1]));
        withRemoval();
        break;
      case "lookup-alone":
        asMap();
        check.lookup((set, key) -> set.payloads.get(key));
        break;
      case "payloads-alone":
        asMap();
        check.show("payloads", set -> set.payloads);
        break;
      case "lookup-misses-a-key":
        asClassicMap();
        check.show("payloads", set -> set.payloads);
        check.lookup((set, key) -> OptionalInt.empty());
        break;
      case "lookup-or-contains":
        asMap();
        check.show("payloads", set -> set.payloads);
        check.members((set, key) -> set.payloads.containsKey(key));
        check.lookup((set, key) -> null);
        break;
      case "entries-miss-a-key":
        asClassicMap();
        check.show(
            "payloads",
            set -> set.payloads.keySet().stream().map(key -> set.payloads.entrySet().toArray()[0]));
        check.lookup((set, key) -> set.payloads.get(key));
        break;
      case "renewed-handle":
      case "idle-renewal":
      case "old-handle-lives":
      case "unissued-handle":
        withHandles(name);
        break;
      case "several-sets":
        asDomain();
        check.severalSets();
        break;
      case "store-without-save":
        check.store("init", Object::new, (shared, args) -> new Hashed(args[0], args[1]));
        withRemoval();
        check.show("dom", set -> set.keys);
        break;
      case "lifetimes":
        check.store(
            "init",
            () -> new Announced("trail"),
            (trail, args) -> new Announced("set " + made++),
            trail -> {},
            trail -> {});
        break;
      case "own-operations":
      case "lazy-batch":
        ownOperations(name.equals("lazy-batch"));
        break;
      default:
        declareFlaw(name);
    }
  }

  /** Those that add one flawed operation or invariant to a map. */
  private void declareFlaw(String name) {
    asMap();
    check.show("payloads", set -> set.payloads);
    switch (name) {
      case "wrong-returned":
        check.answer("remove", "returned", (set, args) -> erase(set, args, false).skip(1));
        break;
      case "short-drain":
        check.answer(
            "clear",
            "visited",
            (set, args) -> {
              List.copyOf(set.payloads.keySet()).forEach(set::remove);
              return List.of();
            });
        break;
      case "broken-invariant":
        check.invariant("is_small", set -> set.size < 2);
        break;
      case "no-result":
        check.answer("contains", "result", (set, args) -> Optional.empty());
        break;
      case "no-visits":
        check.answer("clear", "visited", (set, args) -> null);
        break;
      case "visiting-insert":
        check.operation("add", "insert").answer("visited", (set, key) -> List.of(key));
        break;
      case "silent-contains":
        check.operation("has", "contains").step((set, key) -> {});
        break;
      case "lone-surrogate":
        check.step(
            "clear",
            (set, args) -> {
              throw new IllegalStateException(Character.MIN_LOW_SURROGATE + " in a name");
            });
        break;
      case "invariant-is-a-list":
        check.invariant("has_keys", set -> set.keys);
        break;
      case "unknown-event":
        check.operation("take", "remov").step(Hashed::remove);
        break;
      case "declared-twice":
        check.operation("take", "remove").step(Hashed::remove);
        check.operation("take", "remove").step(Hashed::remove);
        break;
      case "without-call":
        check.operation("take", "remove");
        break;
      case "misfit-call":
        check.operation("swap", "skip").step(Hashed::put);
        break;
      case "step-as-start":
        check.operation("take", "remove").start(Hashed::new);
        break;
      case "batch-without-pairs":
        check.operation("extend", "put").batch();
        break;
      case "pairs-without-put":
        check.operation("erase", "remove").batchOfPairs();
        break;
      case "copy-not-added":
        check.severalSets();
        check.operation("clone", "copy").step(set -> {});
        break;
      default:
        throw new IllegalArgumentException("there is no case " + name);
    }
  }

  /** A handle is its name, plus 100 for each renewal. The set keeps it as the name's payload. */
  private void withHandles(String flaw) {
    var handles = check.<Integer>handles();
    SparseCheck.Step2<Hashed> issue =
        (set, name, handle) -> {
          set.put(name, handle);
          handles.issue(name, handle);
        };
    int rise = flaw.equals("idle-renewal") ? 0 : 100;
    final int error = flaw.equals("unissued-handle") ? 700 : 0;
    check.start("init_empty", args -> new Hashed(0, 0));
    check
        .operation("issue", "insert", SparseCheck.Kind.FRESH)
        .step((set, name) -> issue.take(set, name, name));
    check
        .operation("renew", "skip", SparseCheck.Kind.MEMBER)
        .step((set, name) -> issue.take(set, name, handles.remove(name).get() + rise));
    check.show("live", set -> set.payloads.values().stream().map(it -> handles.name(it + error)));
    check.members(
        (set, name) ->
            handles
                .get(name)
                .filter(it -> flaw.equals("old-handle-lives") || it.equals(set.payloads.get(name)))
                .isPresent());
  }

  private void ownOperations(boolean isLazy) {
    check.operation("reserve", "init_empty").start((n, lo) -> new Hashed(0, lo));
    check.operation("set", "put").step(Hashed::put);
    check
        .operation("erase", "remove")
        .batch()
        .answer("returned", (set, keys) -> erase(set, keys, isLazy));
    check.operation("has", "contains").answer("result", (set, k) -> set.payloads.containsKey(k));
    check.invariant("has_size", set -> set.size == set.payloads.size());
    check.show("payloads", set -> set.payloads);
  }

  private static IntStream erase(Hashed set, int[] keys, boolean isLazy) {
    int[] payloads = IntStream.of(keys).map(set.payloads::get).toArray();
    IntStream.of(keys).limit(isLazy ? 1 : keys.length).forEach(set::remove);
    return IntStream.of(payloads);
  }

  private void withRemoval() {
    check.step("remove", (set, args) -> set.remove(args[0]));
    check.declare("range", List.of(-1000, 1000));
  }

  private void asMap() {
    check.start("init_empty", args -> new Hashed(0, 0));
    check.step("put", (set, args) -> set.put(args[0], args[1]));
    withRemoval();
  }

  private void asClassicMap() {
    asMap();
    check.show("dense", set -> set.keys);
  }

  private void asDomain() {
    check.start("init", args -> new Hashed(args[0], args[1]));
    withRemoval();
    check.show("dom", set -> set.keys);
  }

  private void ownTypes(boolean expected) {
    asMap();
    check.declare("range", List.of(Key.RED, Key.BLUE));
    check.declare("starts_at", 0L);
    check.declare("max_n", Key.values().length);
    check.show("dense", set -> set.keys.stream().map(key -> Key.values()[key]));
    check.show("sparse", set -> IntStream.range(0, 3).mapToObj(key -> find(set.slots, key)));
    check.show("members", set -> bitsOf(set.payloads.keySet()));
    check.show("min", set -> set.payloads.keySet().stream().mapToLong(key -> key).min());
    check.show("max", set -> (char) (int) Collections.max(set.payloads.keySet()));
    check.lookup((set, key) -> find(set.payloads, key));
    check.answer(
        "contains",
        "result",
        (set, args) -> Optional.of(set.payloads.containsKey(args[0]) == expected));
  }

  private static Optional<Integer> find(Map<Integer, Integer> map, int key) {
    return Optional.ofNullable(map.get(key));
  }

  private static BitSet bitsOf(Iterable<Integer> keys) {
    var bits = new BitSet();
    keys.forEach(bits::set);
    return bits;
  }
}
