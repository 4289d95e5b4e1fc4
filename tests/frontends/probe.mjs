// See converse.py.

import process from "node:process";

import { SparseCheck } from "./sparsecheck.mjs";

/** @param {number} unlucky @param {Set<number>} set */
function unlessItHolds(unlucky, set) {
  if (set.has(unlucky)) throw new Error("unlucky");
  return set;
}

function withEvents() {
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
}

function withOperations() {
  /** @type {SparseCheck<number[]>} */
  const check = new SparseCheck("probe", (set) => set.length);
  check.operation("open", "init").store({
    makeTrail: () => null,
    makeSet: (_, n, lo) => Array.from({ length: n }, (_, offset) => lo + offset),
    save: () => {},
    restore: () => {},
  });
  check.operation("of", "init_with").start((values) => values);
  check.operation("keep", "intersect").answer("returned", (_, values) => values);
  check
    .operation("erase", "remove")
    .batch()
    .answer("returned", (_, keys) => keys);
  check
    .operation("fill", "put", "absent", "payload")
    .batch()
    .answer("returned", (_, pairs) => pairs.map(([key, payload]) => payload - key));
  check.operation("fix", "bind", "member").answer("failed", (set, value) => !set.includes(value));
  check.operation("drain", "clear").answer("visited", (set) => set.splice(0));
  check.operation("clone", "copy").step((set) => check.add([...set]));
  check.operation("select", "use").step(() => {});
  check.operation("push", "save").step(() => {});
  check.operation("pop", "restore").step(() => {});
  check.invariant("is_small", (set) => set.length < 3);
  check.invariant("validate", (set) => void unlessItHolds(13, new Set(set)));
  check.show("live", (set) => set);
  declareTables(check);
  check.serve();
}

/** @param {SparseCheck<number[]>} check */
function declareTables(check) {
  const tables = [check.handles().forgetAfter(2), check.handles()];
  const versions = check.versions();
  check.operation("issue", "put", "fresh", "payload").step((_, name, handle) => {
    for (const table of tables) table.issue(name, handle);
  });
  check.operation("churn", "skip", "count").step((_, count) => {
    for (let turn = 0; turn < count; turn++) {
      for (const table of tables) {
        table.issue(100 + turn, turn);
        table.clear();
      }
    }
  });
  check.operation("take", "remove", "stale").answer("returned", (_, x) => tables[0].remove(x));
  check.operation("find", "skip", "index").answer("returned", (_, x) => tables[0].name(x));
  check
    .operation("get", "skip", "outside")
    .answer("returned", (_, name) => tables.map((table) => table.get(name)));
  check
    .operation("bump", "skip", "value")
    .answer("returned", (_, x) => [versions.previous(x), versions.current(x), versions.bump(x)]);
}

if (process.argv[2] === "operations") withOperations();
else withEvents();
