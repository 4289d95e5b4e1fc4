// Lets sparsecheck run a set that starts empty. Change the lines marked REPLACE, or drop them.
//
//   sparsecheck check -- node map_adapter.mjs

import { SparseCheck } from "sparsecheck";

/** @type {SparseCheck<StandIn>} */ // REPLACE
const check = new SparseCheck("my-map", (map) => map.size); // REPLACE
// Give N only to a set that cannot grow, as in ([n]) => new Mine(n), or its growth goes unchecked.
check.start("init_empty", () => new StandIn()); // REPLACE
// Each method has its name, the event that has its effect, and the kinds of its arguments.
// Without payloads: check.operation("add", "insert", "value").step((set, key) => set.add(key));
check.operation("set", "put", "value", "payload").step((map, key, x) => map.set(key, x)); // REPLACE
check.operation("delete", "remove", "value").step((map, key) => map.delete(key)); // REPLACE
check.operation("clear", "clear").step((map) => map.clear()); // REPLACE
check.operation("has", "contains").answer("result", (map, key) => map.has(key)); // REPLACE
// A query is the call, and then the same question put to the model, which is a Map.
check.operation("isEmpty", "skip").query(
  (map) => map.isEmpty(), // REPLACE
  (model) => model.size === 0,
);
// A call can say what it removed:
// check.operation("pop", "removal").answer("left", (map) => map.pop());
// If the arrays are private, show the iterator: check.show("live", (map) => map.keys());
check.show("dense", (map) => map.dense); // REPLACE
check.show("sparse", (map) => map.sparse); // REPLACE
check.lookup((map, key) => map.get(key)); // REPLACE
// REPLACE, or drop them all: from these, a report shows a fault as plain code too.
check.code("init_empty", "const map = new StandIn();");
check.code("set", "map.set({0}, {1});");
check.code("delete", "map.delete({0});");
check.code("clear", "map.clear();");
check.code("has", "console.log(map.has({0}));");
check.code("isEmpty", "console.log(map.isEmpty());");
check.code("show size", "console.log(map.size);");
check.code("show dense", "console.log(map.dense);");
check.code("show sparse", "console.log(map.sparse);");
check.code("show payloads", "console.log(map.get({0}));");
check.serve();

/** Delete this once your own class has taken its place. */
class StandIn {
  /** @type {number[]} */
  dense = [];
  sparse = new Uint32Array(4);
  /** @type {number[]} */
  payloads = [];
  size = 0;

  isEmpty() {
    return this.size === 0;
  }

  /** @param {number} key */
  has(key) {
    return this.sparse[key] < this.size && this.dense[this.sparse[key]] === key;
  }

  /** @param {number} key */
  get(key) {
    return this.has(key) ? this.payloads[this.sparse[key]] : undefined;
  }

  /** @param {number} key @param {number} payload */
  set(key, payload) {
    if (!this.has(key)) {
      while (key >= this.sparse.length) this.#double();
      this.sparse[key] = this.size;
      this.dense[this.size++] = key;
    }
    this.payloads[this.sparse[key]] = payload;
  }

  /** @param {number} key */
  delete(key) {
    if (!this.has(key)) return;
    const [slot, last] = [this.sparse[key], --this.size];
    this.sparse[this.dense[last]] = slot;
    this.dense[slot] = this.dense[last];
    this.payloads[slot] = this.payloads[last];
  }

  clear() {
    this.size = 0;
  }

  #double() {
    const longer = new Uint32Array(2 * this.sparse.length);
    longer.set(this.sparse);
    this.sparse = longer;
  }
}
