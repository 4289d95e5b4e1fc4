// An adapter for each name in algebra.txt. See judge.py.

import process from "node:process";

import { SparseCheck } from "./sparsecheck.mjs";

/** @typedef {Map<number, number>} Entries */

const name = process.argv[2];
const refuses = name.includes("fails") || name.includes("never");

/** @param {Entries} map @param {(key: number) => boolean} test */
const keysThat = (map, test) => [...map.keys()].filter(test);
/** @param {Entries} map @param {Entries} other */
const isSubset = (map, other) => [...map].every(([key, payload]) => other.get(key) === payload);

/** @param {Entries} map */
function pop(map) {
  const [entry] = map;
  if (!entry) return name === "pop-invents-a-key" ? 0 : undefined;
  map.delete(entry[0]);
  return [name === "pop-forgets-payload" ? [entry[0], 0] : entry];
}

/** @type {SparseCheck<Entries>} */
const check = new SparseCheck("algebra", (map) => map.size);
check.start("init_empty", () => new Map());
check.step("put", (map, [key, payload]) => map.set(key, payload));
check
  .operation("cut", "removal", "value", "flag")
  .left((model, bound, isUpper) => keysThat(model, (key) => key > bound === isUpper))
  .step((map, bound, isUpper) => {
    for (const key of keysThat(map, (key) => key > bound === isUpper)) map.delete(key);
    if (refuses && map.size <= Number(name === "fails-too-soon")) throw new RangeError();
  });
if (name.includes("fails")) check.failsWith(RangeError);
if (name.includes("never")) check.declare("wipeout", "never");
if (!refuses) {
  check.severalSets();
  check.step("remove", (map, [key]) => map.delete(key));
  check.operation("remove", "remove", "value").answer("result", (map, key) => map.delete(key));
  check.operation("equals", "skip", "set").query(
    (map, other) => isSubset(map, other) && (name === "subset-is-equal" || isSubset(other, map)),
    (model, other) => isSubset(model, other) && model.size === other.size,
  );
  check.operation("next", "skip", "value").query(
    (map, bound) => {
      const above = keysThat(map, (key) => key + Number(name === "next-is-the-bound") > bound);
      return above.length > 0 ? BigInt(Math.min(...above)) : null;
    },
    (model, bound) => [...model.keys()].find((key) => key > bound),
  );
  check.operation("keys", "skip").query(
    (map) => Int32Array.from(map.keys()).sort(),
    (model) => (name === "model-raises" ? JSON.parse("") : model.keys()),
  );
  check
    .operation("merge", "addition", "set")
    .joined((_, other) => other)
    .step((map, other) => {
      for (const [key, payload] of other) map.set(key, payload);
    });
  check
    .operation("xor", "change", "set")
    .left((model, other) => keysThat(other, (key) => model.has(key)))
    .joined((model, other) => keysThat(other, (key) => !model.has(key)))
    .step((map, other) => {
      if (name === "xor-spares-itself" && map === other) return;
      for (const key of [...other.keys()]) if (!map.delete(key)) map.set(key, 0);
    });
  const popping = check.operation("pop", "removal");
  if (name === "left-twice") popping.left(() => []);
  if (name === "no-left") popping.step(pop);
  else popping.answer("left", pop);
}
check.declare("range", [-9, 99]);
check.show("payloads", (map) => map);
check.serve();
