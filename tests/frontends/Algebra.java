import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An adapter for each name in algebra.txt. See judge.py. */
public final class Algebra {
  private static final SparseCheck.Kind VALUE = SparseCheck.Kind.VALUE;
  private static final SparseCheck.Kind SET = SparseCheck.Kind.SET;

  private final SparseCheck<TreeMap<Integer, Integer>> check =
      new SparseCheck<>("algebra", Map::size);
  private final String name;

  private Algebra(String name) {
    this.name = name;
  }

  /** Serves the case that the argument names. */
  public static void main(String[] args) throws IOException {
    new Algebra(args[0]).serve();
  }

  private void serve() throws IOException {
    boolean refuses = name.contains("fails") || name.contains("never");
    check.start("init_empty", args -> new TreeMap<>());
    check.step("put", (map, args) -> map.put(args[0], args[1]));
    check
        .operation("cut", "removal", VALUE, SparseCheck.Kind.FLAG)
        .left((model, bound, isUpper) -> part(model, bound, isUpper))
        .step(
            (map, bound, isUpper) -> {
              part(map, bound, isUpper).clear();
              if (refuses && map.size() <= (name.equals("fails-too-soon") ? 1 : 0)) {
                throw new ArithmeticException();
              }
            });
    if (name.contains("fails")) {
      check.failsWith(ArithmeticException.class);
    } else if (refuses) {
      check.declare("wipeout", "never");
    } else {
      withQueries();
      withEffects();
    }
    check.declare("range", List.of(-9, 99));
    check.show("payloads", map -> map);
    check.serve();
  }

  private void withQueries() {
    check.severalSets();
    check
        .operation("equals", "skip", SET)
        .query(
            (map, other) ->
                name.equals("subset-is-equal")
                    ? check.sets.get(other).entrySet().containsAll(map.entrySet())
                    : map.equals(check.sets.get(other)),
            (model, other) -> model.equals(model.set(other)));
    check
        .operation("next", "skip", VALUE)
        .query(
            (map, bound) -> map.ceilingKey(name.equals("next-is-the-bound") ? bound : bound + 1),
            (model, bound) -> model.keySet().stream().filter(key -> key > bound).findFirst());
    check
        .operation("keys", "skip")
        .query(
            map -> map.keySet().stream().mapToLong(key -> key).toArray(),
            model -> name.equals("model-raises") ? model.set(-1).size() : model.keySet());
  }

  private void withEffects() {
    check.step("remove", (map, args) -> map.remove(args[0]));
    check.operation("remove", "remove", VALUE).answer("returned", (map, key) -> map.remove(key));
    check
        .operation("merge", "addition", SET)
        .joined((model, other) -> model.set(other))
        .step((map, other) -> map.putAll(check.sets.get(other)));
    check
        .operation("xor", "change", SET)
        .left((model, other) -> model.set(other).keySet().stream().filter(model::containsKey))
        .joined((model, it) -> model.set(it).keySet().stream().filter(k -> !model.containsKey(k)))
        .step((map, other) -> xor(map, check.sets.get(other)));
    var popping = check.operation("pop", "removal");
    if (name.equals("left-twice")) {
      popping.left(model -> List.of());
    }
    if (name.equals("no-left")) {
      popping.step(map -> pop(map));
    } else {
      popping.answer("left", map -> pop(map));
    }
  }

  private static Map<Integer, Integer> part(TreeMap<Integer, Integer> map, int bound, int isUpper) {
    return isUpper == 1 ? map.tailMap(bound, false) : map.headMap(bound, true);
  }

  private void xor(Map<Integer, Integer> map, Map<Integer, Integer> other) {
    if (map != other || !name.equals("xor-spares-itself")) {
      List.copyOf(other.keySet()).forEach(key -> map.merge(key, 0, (old, given) -> null));
    }
  }

  private Object pop(TreeMap<Integer, Integer> map) {
    var entry = map.pollLastEntry();
    if (entry == null) {
      return name.equals("pop-invents-a-key") ? 0 : null;
    }
    return name.equals("pop-forgets-payload") ? Map.entry(entry.getKey(), 0) : entry;
  }
}
