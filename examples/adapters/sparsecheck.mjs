// sparsecheck's line protocol. An adapter imports this file, which needs no change.

import { Console } from "node:console";
import process from "node:process";
import { createInterface } from "node:readline";
import { inspect } from "node:util";

const DECLARABLE = "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet";
const ANSWERS = "result visited failed";
const STARTS = "init init_with init_empty";
const VIEWS_OF_MEMBERS = ["dom", "dense", "live", "members"];
// A list is cut off this far beyond N: enough to see that it has too much, even if it never ends.
const SPARE_ITEMS = 32;
const LARGEST_EXACT = 2 ** 53;

/** A mistake in the adapter, which is no fault of the set. */
class AdapterError extends Error {}

/**
 * What a start leaves for later steps.
 * @template S
 * @typedef {{makeSet: () => S, trail?: unknown, save?: () => unknown, restore?: () => unknown}} Start
 */

/**
 * Collects the calls to a set, declares what they amount to, and serves requests.
 * A call gets the set and an array of the numbers of its step.
 *
 * @template S
 */
export class SparseCheck {
  /** @type {S[]} */
  sets = [];
  #current = 0;
  #universe = { lo: 0, n: 0 };
  #size;
  /** @type {Record<string, unknown>} */
  #hello = { protocol: 1, quiet: true };
  /** @type {Map<string, (numbers: number[]) => Start<S>>} */
  #starts = new Map();
  /** @type {Map<string, {field?: string, call: (set: S, numbers: number[]) => unknown}>} */
  #steps = new Map();
  /** @type {[string, (set: S) => unknown][]} */
  #fields = [];
  /** @type {((set: S, key: number) => unknown)[]} */
  #lookups = [];
  /** @type {Function[]} */
  #wipeouts = [];
  /** @type {Start<S> | undefined} */
  #latest;
  /** @type {number[]} */
  #countsAtSaves = [];

  /** @param {string} name @param {(set: S) => number | bigint} size */
  constructor(name, size) {
    this.#hello.name = name;
    this.#size = size;
  }

  /**
   * Sets a field of `hello`, such as `range`, `unguarded` or `max_n`.
   * @param {string} field @param {unknown} value
   */
  declare(field, value) {
    requireOneOf(DECLARABLE, field);
    if (field === "range" || field === "starts_at") {
      for (const end of isIterable(value) ? value : [value]) requireExact(field, end);
    }
    this.#hello[field] = this.#plain(field, value);
  }

  /**
   * `make` gets N and LO for `init` and `init_empty`, and the values for `init_with`.
   * @param {string} event @param {(numbers: number[]) => S} make
   */
  start(event, make) {
    requireOneOf(STARTS, event);
    this.#starts.set(event, (numbers) => ({ makeSet: () => make(numbers) }));
  }

  /**
   * Declares an event. What the call returns is ignored.
   * @param {string} event @param {(set: S, numbers: number[]) => unknown} call
   */
  step(event, call) {
    this.#steps.set(event, { call });
  }

  /**
   * Declares an event whose call returns `field`.
   * @param {string} event @param {"result" | "visited" | "failed"} field
   * @param {(set: S, numbers: number[]) => unknown} call
   */
  answer(event, field, call) {
    requireOneOf(ANSWERS, field);
    this.#steps.set(event, { field, call });
  }

  /**
   * Declares that a step which would empty the set throws an error of this class.
   * @param {Function} type
   */
  failsWith(type) {
    this.#wipeouts.push(type);
    this.declare("wipeout", "fails");
  }

  /** Declares `new` and `use`. A new set is made as the latest start made the first. */
  severalSets() {
    this.step("new", () => this.add(this.#started().makeSet()));
    this.step("use", (_, [number]) => (this.#current = number));
  }

  /**
   * Declares a start and several sets on one trail, with `save` and `restore` if given.
   * @template T
   * @param {string} event
   * @param {{makeTrail: () => T, makeSet: (trail: T, numbers: number[]) => S,
   *   save?: (trail: T) => unknown, restore?: (trail: T) => unknown}} calls
   */
  store(event, calls) {
    const { makeTrail, makeSet, save, restore } = calls;
    requireOneOf(STARTS, event);
    // A misspelt pair would pass for a store without checkpoints.
    if (!save) {
      for (const name of Object.keys(calls)) requireOneOf("makeTrail makeSet save restore", name);
    }
    if (!makeTrail || !makeSet) throw new AdapterError("store needs makeTrail and makeSet");
    if (!save !== !restore) throw new AdapterError("store takes both save and restore, or neither");
    this.#starts.set(event, (numbers) => {
      const trail = makeTrail();
      return {
        trail,
        makeSet: () => makeSet(trail, numbers),
        save: save && (() => save(trail)),
        restore: restore && (() => restore(trail)),
      };
    });
    this.severalSets();
    if (save) {
      this.step("save", () => this.#save());
      this.step("restore", () => this.#restore());
    }
  }

  /**
   * Adds a set to `sets` and makes it current, as `copy` must.
   * @param {S} set
   */
  add(set) {
    this.#current = this.sets.push(set) - 1;
  }

  /**
   * Declares a field: a number, anything iterable, or a `Map` or an object whose keys are the
   * set's values. Lists of one name are joined.
   * @param {string} field @param {(set: S) => unknown} read
   */
  show(field, read) {
    this.#fields.push([field, read]);
  }

  /**
   * Shows the values for which the set's own test says yes.
   * @param {(set: S, value: number) => unknown} contains
   */
  members(contains) {
    this.show("members", (set) => this.#sweep((value) => (contains(set, value) ? value : null)));
  }

  /**
   * Shows the payload that a map gives for each key, where it is not `undefined` or `null`.
   * @param {(set: S, key: number) => unknown} get
   */
  lookup(get) {
    this.#lookups.push(get);
  }

  /** Answers requests until the input ends. What the set logs goes to standard error. */
  serve() {
    globalThis.console = new Console(process.stderr);
    // No request comes before the adapter's last line has run, and that may yet show a field.
    process.nextTick(() => this.#completeViews());
    createInterface({ input: process.stdin })
      .on("line", (line) => {
        const words = line.split("#")[0].match(/\S+/g);
        if (words) process.stdout.write(JSON.stringify(this.#reply(words)) + "\n");
      })
      .on("close", () => this.#dispose());
  }

  /** Shows the lookups, and the keys of the payloads where nothing else would check them. */
  #completeViews() {
    const shown = new Map(this.#fields);
    const entries = this.#fields.find(([field]) => field === "payloads")?.[1];
    const lacksView = !VIEWS_OF_MEMBERS.some((field) => shown.has(field));
    if (entries && lacksView) {
      const pairs = (/** @type {S} */ set) => this.#plain("payloads", entries(set));
      this.show("live", (set) => /** @type {unknown[][]} */ (pairs(set)).map((pair) => pair[0]));
    }
    // Joined to the entries, the pairs of a lookup do not show that it misses a key.
    if (this.#lookups.length > 0 && !shown.has("members") && (entries || lacksView)) {
      this.members((set, key) => (this.#lookups[0](set, key) ?? null) !== null);
    }
    for (const get of this.#lookups) {
      this.show("payloads", (set) =>
        this.#sweep((key) => {
          const payload = get(set, key) ?? null;
          return payload === null ? null : [key, payload];
        }),
      );
    }
  }

  #started() {
    if (!this.#latest) throw new AdapterError("no set has been started");
    return this.#latest;
  }

  /** @param {"save" | "restore"} event */
  #trailCall(event) {
    const call = this.#started()[event];
    if (!call) throw new AdapterError(`${event} needs a trail, so give every start with store`);
    return call;
  }

  #save() {
    this.#countsAtSaves.push(this.sets.length);
    this.#trailCall("save")();
  }

  #restore() {
    this.#trailCall("restore")();
    this.#keepSets(Number(this.#countsAtSaves.pop()));
    if (this.#current >= this.sets.length) this.#current = 0;
  }

  /** @param {number} count */
  #keepSets(count) {
    while (this.sets.length > count) dispose(this.sets.pop());
  }

  #dispose() {
    const trail = this.#latest?.trail;
    this.#latest = undefined;
    this.#countsAtSaves = [];
    this.#keepSets(0);
    dispose(trail);
  }

  /** @param {string[]} words */
  #reply(words) {
    const quiet = words[0] === "quiet";
    const [event, ...numbers] = words.slice(Number(quiet));
    if (event === "hello") {
      const events = [...this.#starts.keys(), ...this.#steps.keys()];
      return { ...this.#hello, events, shows: [...new Map(this.#fields).keys()] };
    }
    let reply;
    try {
      reply = this.#take(event, numbers.map(Number));
      return quiet || reply.failed ? reply : { ...reply, ...this.#look() };
    } catch (thrown) {
      // An error that is no string ends the run with status 2, and blames no set.
      if (thrown instanceof AdapterError) return { error: [thrown.message] };
      if (!reply && this.#wipeouts.some((type) => thrown instanceof type)) return { failed: true };
      const error = (thrown instanceof Error && thrown.stack) || `it threw ${String(thrown)}`;
      return reply ? { error, reading: true } : { error };
    }
  }

  /** @param {string} event @param {number[]} numbers @returns {Record<string, unknown>} */
  #take(event, numbers) {
    const [start, step] = [this.#starts.get(event), this.#steps.get(event)];
    if (start) {
      this.#dispose();
      this.#universe = universeOf(event, numbers);
      const { n, lo } = this.#universe;
      this.#latest = start(event === "init_with" ? numbers : [n, lo]);
      this.add(this.#latest.makeSet());
      return {};
    }
    if (!step || STARTS.split(" ").includes(event)) {
      throw new AdapterError(`${event} is not declared; a start is given with start or store`);
    }
    const returned = step.call(this.sets[this.#current], numbers);
    return step.field ? { [step.field]: this.#plain(step.field, returned) } : {};
  }

  #look() {
    const set = this.sets[this.#current];
    /** @type {Record<string, unknown>} */
    const look = { size: scalar(this.#size(set)) };
    for (const [field, read] of this.#fields) {
      if (look.size === 0 && (field === "min" || field === "max")) continue;
      const [earlier, value] = [look[field], this.#plain(field, read(set))];
      look[field] = Array.isArray(earlier) ? earlier.concat(value) : value;
    }
    return look;
  }

  /** @param {(value: number) => unknown} ask */
  #sweep(ask) {
    const answers = [];
    for (let offset = 0; offset < this.#universe.n; offset++) {
      const answer = ask(this.#universe.lo + offset);
      if (answer !== null) answers.push(answer);
    }
    return answers;
  }

  /**
   * Runs an iterator now, where its exception is a finding.
   * @param {string} field @param {unknown} value @returns {unknown}
   */
  #plain(field, value) {
    if (field === "result" || field === "failed") return boolean(field, value);
    const entries = entriesOf(value);
    const isIndex = field === "sparse" || field === "map";
    if (entries && isIndex) return this.#byOffset(field, entries);
    if (entries && field !== "payloads") {
      throw new AdapterError(`${field} is a map; show its keys or its values`);
    }
    const list = entries ?? value;
    if (!isIterable(list)) return scalar(value);
    const items = [];
    for (const item of list) {
      if (items.push(item) === this.#universe.n + SPARE_ITEMS) break;
    }
    if (isIndex && items.every(isPair)) return this.#byOffset(field, items);
    return items.map(field === "payloads" ? pair : scalar);
  }

  /**
   * The array whose entry i is that of the value LO + i.
   * @param {string} field @param {Iterable<[unknown, unknown]>} entries
   */
  #byOffset(field, entries) {
    const cells = [];
    for (const [key, index] of entries) {
      const offset = Number(key) - this.#universe.lo;
      if (!Number.isInteger(offset)) {
        throw new AdapterError(`${field} has the key ${inspect(key)}, which is no integer`);
      }
      if (0 <= offset && offset < this.#universe.n) cells[offset] = scalar(index);
    }
    return cells;
  }
}

/** @param {string} names @param {string} name */
function requireOneOf(names, name) {
  if (!names.split(" ").includes(name)) throw new AdapterError(`${name} is none of: ${names}`);
}

/** @param {string} what @param {any} value */
function requireExact(what, value) {
  if (value < -LARGEST_EXACT || value > LARGEST_EXACT) {
    throw new AdapterError(`${what} reaches ${value}, but a number is exact only up to 2^53`);
  }
}

/** @param {string} event @param {number[]} numbers */
function universeOf(event, numbers) {
  let [n, lo = 0] = numbers;
  if (event === "init_with") {
    lo = numbers.reduce((least, value) => Math.min(least, value));
    n = numbers.reduce((greatest, value) => Math.max(greatest, value)) - lo + 1;
  }
  requireExact("without a lower max_n, the universe", BigInt(lo) + BigInt(n - 1));
  return { lo, n };
}

/** @param {any} resource */
function dispose(resource) {
  resource?.[Symbol.dispose]?.();
}

/** @param {unknown} value @returns {value is Iterable<unknown>} */
function isIterable(value) {
  return typeof value !== "string" && Symbol.iterator in Object(value);
}

/**
 * Those of a `Map`, or of an object that stands for one.
 * @param {unknown} value @returns {Iterable<[unknown, unknown]> | undefined}
 */
function entriesOf(value) {
  if (value instanceof Map) return value;
  if (typeof value !== "object" || value === null || isIterable(value)) return undefined;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) return undefined;
  return Object.entries(value).map(([key, entry]) => [Number(key), entry]);
}

/** @param {string} field @param {unknown} value */
function boolean(field, value) {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "boolean" || scalar(value) === 0 || scalar(value) === 1) return !!value;
  throw new AdapterError(`${field} is ${inspect(value, { depth: -1 })}, which is no boolean`);
}

/** @param {unknown} value @returns {value is [unknown, unknown]} */
function isPair(value) {
  return Array.isArray(value) && value.length === 2;
}

/** @param {unknown} value */
function pair(value) {
  return isIterable(value) ? [...value].map(scalar) : scalar(value);
}

/**
 * What is no number goes as text, which sparsecheck refuses unless the cell is junk.
 * @param {unknown} value
 */
function scalar(value) {
  if (typeof value === "number" || value === undefined || value === null) return value;
  const primitive = Object(value).valueOf?.();
  if (typeof primitive === "bigint") return Number(primitive);
  const isJson = ["number", "string", "boolean"].includes(typeof primitive);
  return isJson ? primitive : inspect(value, { depth: -1 });
}
