// Lets sparsecheck run a set that issues its keys. Change the lines marked REPLACE, or drop them.
//
//   sparsecheck check -- node slots_adapter.mjs

import { SparseCheck } from "./sparsecheck.mjs";

/** @type {SparseCheck<StandIn>} */ // REPLACE
const check = new SparseCheck("my-slots", (map) => map.size); // REPLACE
// sparsecheck's keys are names, and this table has the handle of each. It compares handles by the
// function, which a number does not need. If they recur by design, add .forgetAfter(k).
const handles = check.handles(({ index, generation }) => `${index} ${generation}`); // REPLACE

/** @param {StandIn} map @param {number} name */ // REPLACE
function remove(map, name) {
  const handle = handles.remove(name);
  return handle === undefined ? undefined : map.delete(handle); // REPLACE
}

check.start("init_empty", () => new StandIn()); // REPLACE
check.operation("issue", "put", "fresh", "payload").step((map, name, payload) => {
  handles.issue(name, map.insert(payload)); // REPLACE
});
check.operation("overwrite", "put", "member", "payload").step((map, name, payload) => {
  Object.assign(map.find(handles.get(name)) ?? {}, { payload }); // REPLACE
});
check.answer("remove", "returned", (map, [name]) => remove(map, name));
check.operation("remove_stale", "remove", "stale").answer("returned", remove);
check.step("clear", (map) => {
  map.clear(); // REPLACE
  handles.clear();
});
check.operation("sort_free_list", "skip").step((map) => map.sortFreeList()); // REPLACE
check.invariant("no_lost_slot", (map) => map.size + map.free.length === map.slots.length); // REPLACE
check.show("payloads", function* (map) {
  for (const [handle, payload] of map.entries()) yield [handles.name(handle), payload]; // REPLACE
});
check.lookup((map, name) => {
  const handle = handles.get(name);
  return handle === undefined ? undefined : map.find(handle)?.payload; // REPLACE
});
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
  find({ index, generation }) {
    const slot = this.slots[index];
    return slot.generation === generation && slot.payload !== undefined ? slot : undefined;
  }

  /** @param {Handle} handle */
  delete(handle) {
    const slot = this.find(handle);
    if (!slot) return undefined;
    const { payload } = slot;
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
