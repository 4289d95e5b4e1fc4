// sparsecheck's line protocol. An adapter imports this file, which needs no change.

import { Console } from "node:console";
import process from "node:process";
import { createInterface } from "node:readline";

const DECLARABLE = "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet";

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
  /** @type {Map<string, (numbers: number[]) => S>} */
  #starts = new Map();
  /** @type {Map<string, {field?: string, call: (set: S, numbers: number[]) => unknown}>} */
  #steps = new Map();
  /** @type {[string, (set: S) => unknown][]} */
  #fields = [];
  /** @type {Function[]} */
  #wipeouts = [];

  /** @param {string} name @param {(set: S) => number} size */
  constructor(name, size) {
    this.#hello.name = name;
    this.#size = size;
  }

  /**
   * Sets a field of `hello`, such as `range`, `unguarded` or `max_n`.
   * @param {string} field @param {unknown} value
   */
  declare(field, value) {
    if (!DECLARABLE.split(" ").includes(field)) {
      throw new Error(`${field} is none of: ${DECLARABLE}`);
    }
    this.#hello[field] = value;
  }

  /**
   * `make` gets N and LO for `init` and `init_empty`, and the values for `init_with`.
   * @param {string} event @param {(numbers: number[]) => S} make
   */
  start(event, make) {
    this.#starts.set(event, make);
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

  /**
   * Declares a start, `new`, `use`, `save` and `restore`, for sets that share a trail.
   * @template T
   * @param {string} event
   * @param {{makeTrail: () => T, makeSet: (trail: T, numbers: number[]) => S,
   *   save: (trail: T) => unknown, restore: (trail: T) => unknown}} calls
   */
  store(event, { makeTrail, makeSet, save, restore }) {
    /** @type {{trail: T, numbers: number[], counts: number[]}} */
    let latest;
    this.start(event, (numbers) => {
      latest = { trail: makeTrail(), numbers, counts: [] };
      return makeSet(latest.trail, numbers);
    });
    this.step("new", () => this.add(makeSet(latest.trail, latest.numbers)));
    this.step("use", (_, [number]) => (this.#current = number));
    this.step("save", () => {
      latest.counts.push(this.sets.length);
      save(latest.trail);
    });
    this.step("restore", () => {
      restore(latest.trail);
      this.sets.length = Number(latest.counts.pop());
      if (this.#current >= this.sets.length) this.#current = 0;
    });
  }

  /**
   * Adds a set to `sets` and makes it current, as `copy` must.
   * @param {S} set
   */
  add(set) {
    this.#current = this.sets.push(set) - 1;
  }

  /**
   * Declares a field: a number, or anything iterable. Lists of one name are joined.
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
   * @param {(set: S, key: number) => number | undefined | null} get
   */
  lookup(get) {
    this.show("payloads", (set) =>
      this.#sweep((key) => {
        const payload = get(set, key) ?? null;
        return payload === null ? null : [key, payload];
      }),
    );
  }

  /** Answers requests until the input ends. What the set logs goes to standard error. */
  serve() {
    globalThis.console = new Console(process.stderr);
    createInterface({ input: process.stdin }).on("line", (line) => {
      const words = line.split("#")[0].match(/\S+/g);
      if (words) process.stdout.write(JSON.stringify(this.#reply(words)) + "\n");
    });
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
    } catch (error) {
      if (!reply && this.#wipeouts.some((type) => error instanceof type)) return { failed: true };
      return { error: (error instanceof Error && error.stack) || `it threw ${String(error)}` };
    }
  }

  /** @param {string} event @param {number[]} numbers @returns {Record<string, unknown>} */
  #take(event, numbers) {
    const [make, step] = [this.#starts.get(event), this.#steps.get(event)];
    if (step) {
      const returned = step.call(this.sets[this.#current], numbers);
      return step.field ? { [step.field]: this.#plain(returned) } : {};
    }
    if (!make) throw new Error(`${event} is not declared`);
    let [n, lo = 0] = numbers;
    if (event === "init_with") {
      lo = numbers.reduce((least, value) => Math.min(least, value));
      n = numbers.reduce((greatest, value) => Math.max(greatest, value)) - lo + 1;
    }
    this.#universe = { lo, n };
    this.sets.length = 0;
    this.add(make(event === "init_with" ? numbers : [n, lo]));
    return {};
  }

  #look() {
    const set = this.sets[this.#current];
    /** @type {Record<string, unknown>} */
    const look = { size: this.#size(set) };
    for (const [field, read] of this.#fields) {
      if (look.size === 0 && (field === "min" || field === "max")) continue;
      const [earlier, value] = [look[field], this.#plain(read(set))];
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

  /** @param {unknown} value */
  #plain(value) {
    if (Array.isArray(value) || !(Symbol.iterator in Object(value))) return value;
    const items = [];
    for (const item of /** @type {Iterable<unknown>} */ (value)) {
      // Enough to see that an iterator yields too much, even one that never ends.
      if (items.push(item) === this.#universe.n + 8) break;
    }
    return items;
  }
}
