import java.util.*;

public final class Example {
  static final class Trail {
    final List<Domain> domains = new ArrayList<>();
    final Deque<List<TreeSet<Integer>>> saved = new ArrayDeque<>();

    void save() { saved.push(domains.stream().map(it -> new TreeSet<>(it.values)).toList()); }
    void restore() {
      var values = saved.pop();
      domains.subList(values.size(), domains.size()).clear();
      for (int i = 0; i < values.size(); i++) domains.get(i).values = values.get(i);
    }
  }

  static final class Domain {
    final Trail trail;
    TreeSet<Integer> values = new TreeSet<>();

    Domain(Trail trail, int n, int lo) {
      this.trail = trail;
      trail.domains.add(this);
      for (int i = 0; i < n; i++) values.add(lo + i);
    }
    void remove(int value) {
      values.remove(value);
      if (values.isEmpty()) throw new IllegalStateException();
    }
  }

  public static void main(String[] unused) throws Exception {
    var check = new SparseCheck<Domain>("example", it -> it.values.size());
    check.store("init", () -> new Trail(), (trail, args) -> new Domain(trail, args[0], args[1]),
        trail -> trail.save(), trail -> trail.restore());
    check.step("remove", (it, args) -> it.remove(args[0]));
    check.step("copy", (it, args) -> {
      var copy = new Domain(it.trail, 0, 0);
      copy.values.addAll(it.values);
      check.add(copy);
    });
    check.answer("iterate_remove", "visited", (it, args) -> {
      var visited = new ArrayList<>(it.values);
      for (int value : visited) if (value == args[0]) it.remove(args[1]);
      return visited;
    });
    check.failsWith(IllegalStateException.class);
    check.declare("unguarded", List.of("remove"));
    check.declare("range", List.of(Integer.MIN_VALUE, Integer.MAX_VALUE));
    check.declare("max_n", 100);
    check.show("live", it -> it.values);
    check.show("min", it -> it.values.first());
    check.serve();
  }
}
