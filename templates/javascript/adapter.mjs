// Lets sparsecheck run a solver's domain. Change the lines marked REPLACE, or drop them.
//
//   sparsecheck check -- node adapter.mjs

import { SparseCheck } from "sparsecheck";

/** @type {SparseCheck<StandIn>} */ // REPLACE
const check = new SparseCheck("my-set", (set) => set.size); // REPLACE
check.start("init", ([n, lo]) => new StandIn(n, lo)); // REPLACE
check.step("remove", (set, [value]) => set.remove(value)); // REPLACE
check.step("bind", (set, [value]) => set.bind(value)); // REPLACE
check.step("save", (set) => set.save()); // REPLACE
check.step("restore", (set) => set.restore()); // REPLACE
check.declare("unguarded", ["remove"]); // REPLACE: these take absent values too
check.declare("range", [-(2 ** 31), 2 ** 31 - 1]); // REPLACE: without it, values count from 0
// If the arrays are private, show the iterator: check.show("live", (set) => set.values());
check.show("dom", (set) => set.dom); // REPLACE
check.show("map", (set) => set.map); // REPLACE
check.members((set, value) => set.has(value)); // REPLACE
// REPLACE, or drop them all: from these, a report shows a fault as plain code too.
check.code("init", "const domain = new StandIn({n}, {lo});");
check.code("remove", "domain.remove({0});");
check.code("bind", "domain.bind({0});");
check.code("save", "domain.save();");
check.code("restore", "domain.restore();");
check.code("show size", "console.log(domain.size);");
check.code("show dom", "console.log(domain.dom);");
check.code("show map", "console.log(domain.map);");
check.code("show members", "console.log(domain.has({0}));");
check.serve();

/** Delete this once your own class has taken its place. The members are the start of `dom`. */
class StandIn {
  /** @param {number} n @param {number} lo */
  constructor(n, lo) {
    this.lo = lo;
    this.map = [...Array(n).keys()];
    this.dom = this.map.map((offset) => lo + offset);
    this.size = n;
    /** @type {number[]} */
    this.trail = [];
  }

  /** @param {number} value */
  has(value) {
    return this.map[value - this.lo] < this.size;
  }

  /** @param {number} value */
  remove(value) {
    if (this.has(value)) this.#move(value, --this.size);
  }

  /** @param {number} value */
  bind(value) {
    this.#move(value, 0);
    this.size = 1;
  }

  save() {
    this.trail.push(this.size);
  }

  restore() {
    this.size = Number(this.trail.pop());
  }

  /** @param {number} value @param {number} slot */
  #move(value, slot) {
    const [other, vacated] = [this.dom[slot], this.map[value - this.lo]];
    [this.dom[slot], this.dom[vacated]] = [value, other];
    [this.map[value - this.lo], this.map[other - this.lo]] = [slot, vacated];
  }
}
