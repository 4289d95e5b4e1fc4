import { test } from "node:test";
import { assertConforms } from "sparsecheck";

// Replays tests/corpus, and then tries new traces. That takes longer than some runners allow.
test("conforms", { timeout: 600_000 }, () => assertConforms("adapter.mjs"));
