// Lets sparsecheck run a set that issues its keys. Change the lines marked REPLACE, or drop them.
//
//   sparsecheck check -- node slots_adapter.mjs

import { SparseCheck } from "sparsecheck";

/** @type {SparseCheck<StandIn>} */ // REPLACE
const check = new SparseCheck("my-slots", (map) => map.size); // REPLACE
// sparsecheck's keys are names, and this table has the handle of each. It compares handles by the
// function, which a number does not need. If they recur by design, add .forgetAfter(k).
const handles = check.handles(({ index, generation }) => `${index} ${generation}`); // REPLACE

check.start("init_empty", () => new StandIn()); // REPLACE
check.operation("issue", "put", "fresh", "payload").step((map, name, payload) => {
  handles.issue(name, map.insert(payload)); // REPLACE
});
check.operation("replace", "put", "member", "payload").step((map, name, payload) => {
  map.replace(handles.get(name), payload); // REPLACE
});
check.operation("take", "remove", "value").answer("returned", (map, name) => {
  const handle = handles.remove(name);
  return handle === undefined ? undefined : map.delete(handle); // REPLACE
});
check.step("clear", (map) => {
  map.clear(); // REPLACE
  handles.clear();
});
check.operation("sort_free_list", "skip").step((map) => map.sortFreeList()); // REPLACE
// A set that reuses its slots never needs more than it once had entries.
check.invariant("no_lost_slot", (map) => {
  return [...map.entries()].every(([{ index }]) => index < handles.peak()); // REPLACE
});
check.show("payloads", function* (map) {
  for (const [handle, payload] of map.entries()) yield [handles.name(handle), payload]; // REPLACE
});
check.lookup((map, name) => {
  const handle = handles.get(name);
  return handle === undefined ? undefined : map.get(handle); // REPLACE
});
// REPLACE, or drop them all: from these, a report shows a fault as plain code too.
check.code("init_empty", "const slots = new StandIn();");
check.code("issue", "const h{0} = slots.insert({1});");
check.code("replace", "slots.replace(h{0}, {1});");
check.code("take", "console.log(slots.delete(h{0}));");
check.code("clear", "slots.clear();");
check.code("sort_free_list", "slots.sortFreeList();");
check.code("show size", "console.log(slots.size);");
check.code("show payloads", "console.log(slots.get(h{0}));");
check.code("show handle", "console.log(h{0});");
check.code("show broken", "console.log(slots.slots.length);");
check.serve();

/** @typedef {{index: number, generation: number}} Handle */

/** Delete this once your own class has taken its place. */
class StandIn {
  /** @type {{generation: number, payload?: number}[]} */
  slots = [];
  /** @type {number[]} */
  free = [];
  size = 0;

  /** @param {number} payload @returns {Handle} */
  insert(payload) {
    const index = this.free.pop() ?? this.slots.push({ generation: 0 }) - 1;
    this.slots[index].payload = payload;
    this.size++;
    return { index, generation: this.slots[index].generation };
  }

  /** @param {Handle} handle */
  get({ index, generation }) {
    const slot = this.slots[index];
    return slot.generation === generation ? slot.payload : undefined;
  }

  /** @param {Handle} handle @param {number} payload */
  replace(handle, payload) {
    if (this.get(handle) !== undefined) this.slots[handle.index].payload = payload;
  }

  /** @param {Handle} handle */
  delete(handle) {
    const payload = this.get(handle);
    if (payload === undefined) return undefined;
    const slot = this.slots[handle.index];
    slot.payload = undefined;
    slot.generation += 1;
    this.free.push(handle.index);
    this.size--;
    return payload;
  }

  clear() {
    for (const [handle] of this.entries()) this.delete(handle);
  }

  sortFreeList() {
    this.free.sort((a, b) => b - a);
  }

  /** @returns {Generator<[Handle, number]>} */
  *entries() {
    for (const [index, { generation, payload }] of this.slots.entries()) {
      if (payload !== undefined) yield [{ index, generation }, payload];
    }
  }
}
