// Lets sparsecheck run several domains on one trail. Change the lines marked REPLACE, or drop them.
//
//   sparsecheck check -- node store_adapter.mjs

import { SparseCheck } from "sparsecheck";

// Delete this class, and the two at the end, once your own have taken their place.
class Wipeout extends Error {}

/** @type {SparseCheck<StandIn>} */ // REPLACE
const check = new SparseCheck("my-store", (set) => set.size); // REPLACE
// A set is made from N and LO, its least value, which is 0 unless you declare a range.
// Without a trail: check.start("init", ...) and check.severalSets()
check.store("init", {
  makeTrail: () => new Trail(), // REPLACE
  makeSet: (trail, [n]) => new StandIn(trail, n), // REPLACE
  save: (trail) => trail.save(), // REPLACE
  restore: (trail) => trail.restore(), // REPLACE
});
// Each method has its name, the event that has its effect, and the kinds of its arguments.
check.operation("remove", "remove", "member").step((set, value) => set.remove(value)); // REPLACE
// A query is the call, and then the same question put to the model, which is a Map.
check.operation("isFixed", "skip").query(
  (set) => set.isFixed(), // REPLACE
  (model) => model.size === 1,
);
check.declare("max_sets", 5000); // REPLACE: how many domains it takes
check.failsWith(Wipeout); // REPLACE: without it, a domain may be empty
// If the array is private, show the iterator: check.show("live", (set) => set.values());
check.show("dom", (set) => set.dom); // REPLACE
check.show("removed", (set) => set.lostSinceSave()); // REPLACE
// REPLACE, or drop them all: from these, a report shows a fault as plain code too.
check.code("init", "const trail = new Trail();\nconst x{set} = new StandIn(trail, {n});");
check.code("new", "const x{set} = new StandIn(trail, {n});");
check.code("use", "");
check.code("save", "trail.save();");
check.code("restore", "trail.restore();");
check.code("remove", "x{set}.remove({0});");
check.code("isFixed", "console.log(x{set}.isFixed());");
check.code("a wipeout", "try { {call} } catch { console.log('failed'); }");
check.code("show size", "console.log(x{set}.size);");
check.code("show dom", "console.log(x{set}.dom);");
check.code("show removed", "console.log(x{set}.lostSinceSave());");
check.serve();

class Trail {
  /** @type {Map<StandIn, number>} The size of each domain before its first change since a save. */
  sizes = new Map();
  /** @type {Map<StandIn, number>[]} */
  #earlier = [];

  save() {
    this.#earlier.push(this.sizes);
    this.sizes = new Map();
  }

  restore() {
    for (const [domain, size] of this.sizes) domain.size = size;
    this.sizes = this.#earlier.pop() ?? new Map();
  }
}

class StandIn {
  /** @param {Trail} trail @param {number} n */
  constructor(trail, n) {
    this.trail = trail;
    this.dom = [...Array(n).keys()];
    this.map = [...this.dom];
    this.size = n;
  }

  /** @param {number} value */
  remove(value) {
    if (!this.trail.sizes.has(this)) this.trail.sizes.set(this, this.size);
    const [last, vacated] = [--this.size, this.map[value]];
    const other = this.dom[last];
    [this.dom[last], this.dom[vacated]] = [value, other];
    [this.map[value], this.map[other]] = [last, vacated];
    if (this.size === 0) throw new Wipeout();
  }

  isFixed() {
    return this.size === 1;
  }

  lostSinceSave() {
    return this.dom.slice(this.size, this.trail.sizes.get(this) ?? this.size);
  }
}
