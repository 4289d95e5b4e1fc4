// See converse.py.

import { SparseCheck } from "./sparsecheck.mjs";

/** @param {number} unlucky @param {Set<number>} set */
function unlessItHolds(unlucky, set) {
  if (set.has(unlucky)) throw new Error("unlucky");
  return set;
}

/** @type {SparseCheck<Set<number>>} */
const check = new SparseCheck('pro"be', (set) => unlessItHolds(13, set).size);
try {
  check.declare("maxN", 9);
} catch {
  check.declare("max_n", 9);
}
check.store("init", {
  makeTrail: () => null,
  makeSet: (_, [n, lo]) => new Set(Array.from({ length: n }, (_, offset) => lo + offset)),
  save: () => {},
  restore: () => {},
});
check.start("init_with", (values) => new Set(values));
check.step("copy", (set) => check.add(new Set(set)));
check.step("subtract", (set, [other]) => check.sets[other].forEach((value) => set.delete(value)));
check.step("clear", (set) => {
  console.log("noise");
  set.clear();
});
check.step("sort", () => {
  throw new Error('it said "no"\ntwice');
});
check.answer("bind", "failed", (set, [value]) => !set.has(value));
check.answer("iterate_remove", "visited", function* () {
  for (;;) yield 7;
});
check.show("live", (set) => unlessItHolds(14, set));
check.show("min", (set) => [...set].reduce((least, value) => Math.min(least, value)));
check.show("payloads", (set) => new Map([...set].map((key) => [key, 1])));
check.members((set, value) => set.has(value));
check.lookup((set, key) => (set.has(key) ? 2 : undefined));
check.serve();
