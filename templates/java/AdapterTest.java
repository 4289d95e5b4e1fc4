import org.junit.jupiter.api.Test;

/** Runs sparsecheck with the project's other tests. */
public class AdapterTest {
  /** Replays tests/corpus, and then tries new traces. */
  @Test
  public void conforms() throws Exception {
    SparseCheck.assertConforms(Adapter.class);
  }
}
