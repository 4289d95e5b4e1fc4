import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * The adapter for a sparse set with the paper's events, over any range of {@code int}.
 *
 * <pre>javac -d build Adapter.java
 * sparsecheck check -- java -cp build Adapter</pre>
 */
public final class Adapter {
  private static final String HELLO =
      "{\"protocol\":1,\"name\":\"java-example\","
          + "\"events\":[\"remove\",\"bind\",\"save\",\"restore\"],"
          + "\"range\":[-2147483648,2147483647],\"quiet\":true}";

  private SparseSet set;

  /** Answers requests until the input ends. */
  public static void main(String[] arguments) throws IOException {
    Adapter adapter = new Adapter();
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String request = line.split("#", -1)[0].strip();
      if (!request.isEmpty()) {
        // An exception ends the process, and sparsecheck reports a crash with its stack trace.
        System.out.println(adapter.answer(request.split("\\s+")));
        System.out.flush();
      }
    }
  }

  private String answer(String[] request) {
    boolean quiet = request[0].equals("quiet");
    String[] words = Arrays.copyOfRange(request, quiet ? 1 : 0, request.length);
    int[] args = Arrays.stream(words).skip(1).mapToInt(Integer::parseInt).toArray();
    switch (words[0]) {
      case "hello":
        return HELLO;
      case "init":
        set = new SparseSet(args[0], args.length > 1 ? args[1] : 0);
        break;
      case "remove":
        set.remove(args[0]);
        break;
      case "bind":
        set.bind(args[0]);
        break;
      case "save":
        set.save();
        break;
      case "restore":
        set.restore();
        break;
      default:
        throw new IllegalArgumentException("undeclared event " + words[0]);
    }
    if (quiet) {
      return "{}";
    }
    String arrays = ",\"dom\":" + Arrays.toString(set.dom) + ",\"map\":" + Arrays.toString(set.map);
    return "{\"size\":" + set.size + arrays + "}";
  }

  /** The set under test. Its members are the start of dom, up to its size. */
  private static final class SparseSet {
    private final int lo;
    private final int[] dom;
    private final int[] map;
    private final Deque<Integer> trail = new ArrayDeque<>();
    private int size;

    SparseSet(int n, int lo) {
      this.lo = lo;
      dom = IntStream.range(0, n).map(offset -> lo + offset).toArray();
      map = IntStream.range(0, n).toArray();
      size = n;
    }

    void remove(int value) {
      move(value, size - 1);
      size--;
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
