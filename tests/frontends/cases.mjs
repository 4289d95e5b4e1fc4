// An adapter for each name in verdicts.txt. See judge.py.

import process from "node:process";

import { SparseCheck } from "./sparsecheck.mjs";

/** A correct set. Removed keys stay behind the members, as in a domain. */
class Hashed {
  /** @param {number[]} numbers N and LO of the members that it starts with. */
  constructor([n, lo]) {
    this.keys = Array.from({ length: n }, (_, offset) => lo + offset);
    this.size = n;
    this.slots = new Map(this.keys.map((key, slot) => [key, slot]));
    this.payloads = new Map(this.keys.map((key) => [key, 0]));
  }

  /** @param {number} key @param {number} payload */
  put(key, payload) {
    if (!this.slots.has(key)) this.slots.set(key, this.keys.push(key) - 1);
    if (!this.payloads.has(key)) this.#move(key, this.size++);
    this.payloads.set(key, payload);
  }

  /** @param {number} key */
  remove(key) {
    this.payloads.delete(key);
    this.#move(key, --this.size);
  }

  /** @param {number} key @param {number} slot */
  #move(key, slot) {
    const [other, vacated] = [this.keys[slot], Number(this.slots.get(key))];
    [this.keys[slot], this.keys[vacated]] = [key, other];
    this.slots.set(key, slot).set(other, vacated);
  }
}

/** @template {object} T @param {string} name @param {T} resource */
function announced(name, resource) {
  console.log(`${name} made`);
  const dispose = () => {
    console.log(`${name} gone`);
    if (name === "set 3") throw new Error("unlucky");
  };
  return Object.assign(resource, { [Symbol.dispose]: dispose });
}

/** @type {SparseCheck<Hashed>} */
const check = new SparseCheck("case", (set) => BigInt(set.size));

/** @typedef {Record<string, (set: Hashed) => unknown>} Fields */

/** @param {Fields} fields */
function withRemoval(fields) {
  check.step("remove", (set, [key]) => set.remove(key));
  check.declare("range", [-1000, 1000]);
  for (const [field, read] of Object.entries(fields)) check.show(field, read);
}

/** @param {Fields} fields */
function asMap(fields = {}) {
  check.start("init_empty", () => new Hashed([0, 0]));
  check.step("put", (set, [key, payload]) => set.put(key, payload));
  withRemoval(fields);
}

/** @param {Fields} fields */
function asDomain(fields = {}) {
  check.start("init", (numbers) => new Hashed(numbers));
  withRemoval({ dom: (set) => set.keys, ...fields });
}

/** @param {boolean} expected */
function ownTypes(expected) {
  asMap({
    dense: (set) => BigInt64Array.from(set.keys, BigInt),
    sparse: (set) => Object.fromEntries(set.slots),
    payloads: (set) => [...set.payloads].map((pair) => BigInt64Array.from(pair, BigInt)),
    min: (set) => BigInt(Math.min(...set.payloads.keys())),
  });
  check.declare("range", [-(2n ** 53n), 2n ** 53n]);
  check.answer("contains", "result", (set, [key]) => Number(set.payloads.has(key) === expected));
}

/** @param {boolean} isLazy */
function ownOperations(isLazy) {
  /** @param {Hashed} set @param {number[]} keys */
  const erase = (set, keys) => {
    const payloads = keys.map((key) => set.payloads.get(key));
    for (const key of isLazy ? keys.slice(0, 1) : keys) set.remove(key);
    return payloads;
  };
  check.operation("reserve", "init_empty").start((_, lo) => new Hashed([0, lo]));
  check.operation("set", "put").step((set, key, payload) => set.put(key, payload));
  check.operation("erase", "remove").batch().answer("returned", erase);
  check.operation("has", "contains").answer("result", (set, key) => set.payloads.has(key));
  check.invariant("has_size", (set) => set.size === set.payloads.size);
  check.show("payloads", (set) => set.payloads);
}

/** A handle is its name, plus 100 for each renewal. The set keeps it as the name's payload. */
function withHandles({ rise = 100, error = 0, ignoresRenewals = false } = {}) {
  const handles = check.handles();
  /** @param {Hashed} set @param {number} name @param {number} handle */
  const issue = (set, name, handle) => {
    set.put(name, handle);
    handles.issue(name, handle);
  };
  check.start("init_empty", () => new Hashed([0, 0]));
  check.operation("issue", "insert", "fresh").step((set, name) => issue(set, name, name));
  check
    .operation("renew", "skip", "member")
    .step((set, name) => issue(set, name, handles.remove(name) + rise));
  check.show("live", (set) => [...set.payloads.values()].map((it) => handles.name(it + error)));
  check.members((set, name) => {
    const handle = handles.get(name);
    return set.payloads.has(name) && (ignoresRenewals || handle === set.payloads.get(name));
  });
}

/**
 * Each adds one flawed operation or invariant to a map.
 * @type {Record<string, () => void>}
 */
const flaws = {
  "wrong-returned": () => check.answer("remove", "returned", (set, [key]) => set.remove(key)),
  "short-drain": () =>
    check.answer("clear", "visited", (set) => {
      for (const key of set.payloads.keys()) set.remove(key);
      return [];
    }),
  "broken-invariant": () => check.invariant("is_small", (set) => set.size < 2),
  "no-result": () =>
    check.answer("contains", "result", (set, [key]) => set.payloads.has(key) && undefined),
  "no-visits": () => check.answer("clear", "visited", () => undefined),
  "visiting-insert": () => check.operation("add", "insert").answer("visited", (_, key) => [key]),
  "silent-contains": () => check.operation("has", "contains").step(() => true),
  "lazy-step": () =>
    check.step("clear", function* (set) {
      for (const key of set.payloads.keys()) yield set.remove(key);
    }),
  // @ts-expect-error Not every adapter has its types checked.
  "misfit-event": () => check.step("clear", (_, first, second) => first + second),
  // @ts-expect-error Not every adapter has its types checked.
  "misfit-members": () => check.members((_, first, second) => first + second),
  "async-step": () => check.step("clear", async () => {}),
  "object-handle": () => {
    const handles = check.handles();
    check.step("clear", () => handles.name({}));
  },
  "lone-surrogate": () =>
    check.step("clear", () => {
      throw new Error("\udc80 in a name");
    }),
  "invariant-is-a-list": () => check.invariant("has_keys", (set) => set.keys),
  "unknown-event": () => check.operation("take", "remov").step(() => {}),
  "declared-twice": () => {
    check.operation("take", "remove").step(() => {});
    check.operation("take", "remove").step(() => {});
  },
  "without-call": () => check.operation("take", "remove"),
  "misfit-call": () => check.operation("swap", "skip").step((_, first, second) => first + second),
  "step-as-start": () => check.operation("take", "remove").start(() => new Hashed([0, 0])),
  "copy-not-added": () => {
    check.severalSets();
    check.operation("clone", "copy").step(() => {});
  },
};

/** @type {Record<string, () => void>} */
const cases = {
  "hashed-map": () =>
    asMap({
      dense: (set) => set.keys,
      sparse: (set) => set.slots,
      payloads: (set) => set.payloads,
    }),
  "listed-entries": () => asMap({ dense: (set) => set.keys, sparse: (set) => set.slots.entries() }),
  "hashed-domain": () => asDomain({ map: (set) => set.slots }),
  "stale-index": () =>
    asMap({ dense: (set) => set.keys, sparse: (set) => new Map(set.keys.map((key) => [key, 0])) }),
  "map-as-dense": () => asMap({ dense: (set) => set.slots }),
  "own-types": () => ownTypes(true),
  "negated-result": () => ownTypes(false),
  "result-is-a-list": () => {
    asDomain();
    check.answer("remove", "result", (set) => set.keys);
  },
  "wide-range": () => check.declare("range", [0, 2n ** 53n + 1n]),
  "late-start": () => {
    asDomain();
    check.declare("range", null);
    check.declare("starts_at", 2 ** 53);
  },
  // @ts-expect-error Not every adapter has its types checked.
  "misspelt-answer": () => check.answer("remove", "reslt", () => true),
  "misspelt-show": () => asDomain({ dens: (set) => set.keys }),
  "misspelt-declare": () => check.declare("maxN", 9),
  "start-as-step": () => {
    check.step("init", (_, numbers) => new Hashed(numbers));
    withRemoval({ dom: (set) => set.keys });
  },
  "lookup-alone": () => {
    asMap();
    check.lookup((set, key) => set.payloads.get(key));
  },
  "payloads-alone": () => asMap({ payloads: (set) => Object.fromEntries(set.payloads) }),
  "lookup-misses-a-key": () => {
    asMap({ dense: (set) => set.keys, payloads: (set) => set.payloads });
    check.lookup(() => undefined);
  },
  "lookup-or-contains": () => {
    asMap({ payloads: (set) => set.payloads });
    check.members((set, key) => set.payloads.has(key));
    check.lookup(() => undefined);
  },
  "entries-miss-a-key": () => {
    asMap({
      dense: (set) => set.keys,
      payloads: (set) => [...set.payloads].map(() => [...set.payloads][0]),
    });
    check.lookup((set, key) => set.payloads.get(key));
  },
  "renewed-handle": withHandles,
  "idle-renewal": () => withHandles({ rise: 0 }),
  "old-handle-lives": () => withHandles({ ignoresRenewals: true }),
  "unissued-handle": () => withHandles({ error: 700 }),
  "several-sets": () => {
    asDomain();
    check.severalSets();
  },
  "store-without-save": () => {
    check.store("init", { makeTrail: () => null, makeSet: (_, numbers) => new Hashed(numbers) });
    withRemoval({ dom: (set) => set.keys });
  },
  "own-operations": () => ownOperations(false),
  "lazy-batch": () => ownOperations(true),
  lifetimes: () => {
    let made = 0;
    check.store("init", {
      makeTrail: () => announced("trail", {}),
      makeSet: (_, numbers) => announced(`set ${made++}`, new Hashed(numbers)),
      save: () => {},
      restore: () => {},
    });
    process.once("beforeExit", () => console.log("served"));
  },
};

const name = process.argv[2];
if (name in flaws) asMap({ payloads: (set) => set.payloads });
(flaws[name] ?? cases[name])();
check.serve();
