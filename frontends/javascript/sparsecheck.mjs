// sparsecheck's front end for JavaScript: it speaks the line protocol for an adapter.

import { spawn } from "node:child_process";
import { Console } from "node:console";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { text as textOf } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";

const DECLARABLE = "unguarded range starts_at min_n max_n max_depth max_sets undoes wipeout quiet";
const ANSWERS = "result returned visited failed left joined";
const PROMISED_ANSWERS = ["result", "returned", "visited"];
const STARTS = "init init_with init_empty";
const VIEWS_OF_MEMBERS = ["dom", "dense", "live", "members"];
// A list is cut off this far beyond N: enough to see that it has too much, even if it never ends.
const SPARE_ITEMS = 32;
const LARGEST_EXACT = 2 ** 53;

/** A mistake in the adapter, which is no fault of the set. */
class AdapterError extends Error {}

/**
 * Runs `sparsecheck check` on the script `adapter`, and rejects with its report unless it passes.
 * The path starts at the present folder, or else at one above it. The check runs in that folder,
 * and so finds the corpus there.
 *
 * @param {string} adapter
 * @param {{options?: string[], node?: string[]}} [more] Options for `check`, and for Node.js.
 * @returns {Promise<void>} The test must return it, or await it.
 */
export async function assertConforms(adapter, { options = [], node = [] } = {}) {
  let cwd = process.cwd();
  for (; !existsSync(path.resolve(cwd, adapter)); cwd = path.dirname(cwd)) {
    if (cwd === path.dirname(cwd))
      throw new Error(`${adapter} is not in ${process.cwd()} or above`);
  }
  const words = ["check", ...options, "--", process.execPath, ...node, path.resolve(cwd, adapter)];
  // vitest takes a test that blocks for a minute to have hung.
  const child = spawn(packagedCommand() ?? "sparsecheck", words, { cwd });
  const [report, errors, [status, signal]] = await Promise.all([
    textOf(child.stdout),
    textOf(child.stderr),
    once(child, "close"),
  ]);
  if (status !== 0) {
    throw new Error(`sparsecheck ended with status ${status ?? signal}\n\n${report}${errors}`);
  }
}

/**
 * The path of the command, if this file's package has one for this system. A copy has none.
 * @returns {string | undefined}
 */
export function packagedCommand() {
  const name = process.platform === "win32" ? "sparsecheck.exe" : "sparsecheck";
  const folder = path.dirname(fileURLToPath(import.meta.url));
  const command = path.join(folder, "bin", `${process.platform}-${process.arch}`, name);
  return existsSync(command) ? command : undefined;
}

/**
 * What a start leaves for later steps.
 * @template S
 * @typedef {{makeSet: () => S, trail?: unknown, save?: () => unknown, restore?: () => unknown}} Start
 */

/**
 * @template S, T
 * @template {unknown[]} A
 * @typedef {{makeTrail: () => T, makeSet: (trail: T, ...args: A) => S,
 *   save?: (trail: T) => unknown, restore?: (trail: T) => unknown}} StoreCalls
 */

/**
 * @typedef {"result" | "returned" | "visited" | "failed" | "left" | "joined"} Answer
 * @typedef {"member" | "absent" | "value" | "outside" | "fresh" | "stale" | "payload" | "index"
 *   | "count" | "set" | "flag"} Kind
 * @typedef {(model: Map<number, number>, ...args: any[]) => unknown} OfTheModel
 */

/**
 * Collects the calls to a set, declares what they amount to, and serves requests.
 * The call of an event gets the set and an array of the numbers of its step.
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
  /** @type {Map<string, Operation<S>>} */
  #operations = new Map();
  /** @type {Map<string, string>} */
  #code = new Map();
  /** @type {[string, (set: S) => unknown][]} */
  #invariants = [];
  /** @type {Handles[]} */
  #handles = [];
  /** @type {Versions[]} */
  #versions = [];
  /** @type {[string, (set: S) => unknown][]} */
  #fields = [];
  /** @type {((set: S, key: number) => unknown)[]} */
  #lookups = [];
  /** @type {((set: S, key: number) => unknown)[]} Each way to ask the set whether it has a key. */
  #tests = [];
  /** @type {Function[]} */
  #wipeouts = [];
  /** @type {Start<S> | undefined} */
  #latest;
  /** @type {number[]} */
  #countsAtSaves = [];
  #hasSeveralSets = false;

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
    this.#register(event, event).start(make);
  }

  /**
   * Declares an event. What the call returns is ignored, but an iterator is run.
   * @param {string} event @param {(set: S, numbers: number[]) => unknown} call
   */
  step(event, call) {
    this.#register(event, event).step(call);
  }

  /**
   * Declares an event whose call returns `field`.
   * @param {string} event @param {Answer} field
   * @param {(set: S, numbers: number[]) => unknown} call
   */
  answer(event, field, call) {
    this.#register(event, event).answer(field, call);
  }

  /**
   * Declares a method of the set's own, by its effect: that of an event, or `skip`, `removal`,
   * `addition` or `change`.
   * @param {string} name @param {string} refines @param {Kind[]} kinds
   */
  operation(name, refines, ...kinds) {
    return this.#register(name, refines, kinds);
  }

  /**
   * Checks this at each look. It is broken if the call returns false or throws.
   * @param {string} name @param {(set: S) => unknown} holds
   */
  invariant(name, holds) {
    requireFit(name, holds, 1);
    this.#invariants.push([name, holds]);
  }

  /**
   * A table for a set that issues its keys. Each start empties it. Two objects are never equal, so
   * `key` gives a number or a string for a handle that is one.
   * @param {(handle: any) => unknown} key
   */
  handles(key = (handle) => handle) {
    const table = new Handles(key);
    this.#handles.push(table);
    return table;
  }

  /** A table for a set whose caller makes the handles. Each start empties it. */
  versions() {
    const table = new Versions();
    this.#versions.push(table);
    return table;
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
    this.#hasSeveralSets = true;
    this.step("new", () => this.add(this.#started().makeSet()));
    this.step("use", (_, [number]) => (this.#current = number));
  }

  /**
   * Declares a start and several sets on one trail, with `save` and `restore` if given.
   * @template T
   * @param {string} event @param {StoreCalls<S, T, [number[]]>} calls
   */
  store(event, calls) {
    this.#register(event, event).store(calls);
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
    requireFit(field, read, 1);
    this.#fields.push([field, read]);
  }

  /**
   * Shows the values for which the set's own test says yes.
   * @param {(set: S, value: number) => unknown} contains
   */
  members(contains) {
    requireFit("members", contains, 2);
    this.#tests.push(contains);
    this.show("members", (set) => this.#sweep((value) => (contains(set, value) ? value : null)));
  }

  /**
   * Shows the payload that a map gives for each key, where it is not `undefined` or `null`.
   * @param {(set: S, key: number) => unknown} get
   */
  lookup(get) {
    requireFit("lookup", get, 2);
    this.#lookups.push(get);
    this.#tests.push((set, key) => (get(set, key) ?? null) !== null);
  }

  /**
   * Gives the code of a call, or of `show FIELD`, for a report to show a fault with.
   * @param {string} name @param {string} template
   */
  code(name, template) {
    this.#code.set(name, template);
  }

  /** Answers requests until the input ends. What the set logs goes to standard error. */
  serve() {
    globalThis.console = new Console(process.stderr);
    // No request comes before the adapter's last line has run, and that may yet show a field.
    process.nextTick(() => this.#showTheKeysOfPayloads());
    createInterface({ input: process.stdin })
      .on("line", (line) => {
        const [step, model = ""] = line.split("#");
        const words = step.match(/\S+/g);
        if (words) process.stdout.write(JSON.stringify(this.#reply(words, model)) + "\n");
      })
      .on("close", () => this.#dispose());
  }

  /**
   * An event is an operation that is named by its word, and has no list of kinds.
   * @param {string} name @param {string} event @param {Kind[]} [kinds]
   */
  #register(name, event, kinds) {
    const key = kinds ? `${name} as ${event}` : name;
    if (kinds && this.#operations.has(key)) throw new AdapterError(`${name} is declared twice`);
    const operation = new Operation(this, name, event, kinds, (call) => this.#callTrail(call));
    this.#operations.set(key, operation);
    return operation;
  }

  /** Unless another field lists the members. */
  #showTheKeysOfPayloads() {
    const entries = this.#fields.find(([field]) => field === "payloads")?.[1];
    if (entries && !this.#fields.some(([field]) => VIEWS_OF_MEMBERS.includes(field))) {
      const pairs = (/** @type {S} */ set) => this.#plain("payloads", entries(set));
      this.show("live", (set) => /** @type {unknown[][]} */ (pairs(set)).map((pair) => pair[0]));
    }
  }

  #started() {
    if (!this.#latest) throw new AdapterError("no set has been started");
    return this.#latest;
  }

  /** @param {"save" | "restore"} event */
  #callTrail(event) {
    const call = this.#started()[event];
    if (!call) throw new AdapterError(`${event} needs a trail, so give every start with store`);
    call();
  }

  /** @param {number} count */
  #keepSets(count) {
    while (this.sets.length > count) dispose(this.sets.pop());
  }

  #dispose() {
    const trail = this.#latest?.trail;
    this.#latest = undefined;
    this.#countsAtSaves = [];
    for (const table of [...this.#handles, ...this.#versions]) table.reset();
    this.#keepSets(0);
    dispose(trail);
  }

  #declaration() {
    const calls = [...this.#operations.values()].sort((a, b) => +b.isStart - +a.isStart);
    const answering = [...this.#operations].filter(([, it]) =>
      PROMISED_ANSWERS.includes(it.field ?? ""),
    );
    const lookedUp = this.#lookups.length > 0 ? ["members", "payloads"] : [];
    return {
      ...this.#hello,
      events: calls.filter((it) => !it.kinds).map((it) => it.name),
      operations: calls.filter((it) => it.kinds).map((it) => it.declaration()),
      answers: Object.fromEntries(answering.map(([key, it]) => [key, it.field])),
      shows: [...new Set([...this.#fields.map(([field]) => field), ...lookedUp])],
      code: Object.fromEntries(this.#code),
    };
  }

  /** @param {string[]} words @param {string} model */
  #reply(words, model) {
    const [quiet, isOwn] = [words[0] === "quiet", words.at(-2) === "as"];
    const [name, ...numbers] = words.slice(Number(quiet), isOwn ? -2 : undefined);
    if (name === "hello") return this.#declaration();
    const key = isOwn ? `${name} as ${words.at(-1)}` : name;
    const reply = this.#callAndLook(key, numbers.map(Number), quiet, model);
    const fault = this.#handles.find((table) => table.fault)?.fault;
    return fault ? { error: fault, handle: true } : reply;
  }

  /** @param {string} key @param {number[]} numbers @param {boolean} quiet @param {string} model */
  #callAndLook(key, numbers, quiet, model) {
    /** @type {Record<string, unknown>} It keeps what should have happened, even if the call throws. */
    const reply = {};
    let reading;
    try {
      this.#take(key, numbers, model, reply);
      reading = true;
      return quiet || reply.failed ? reply : { ...reply, ...this.#look() };
    } catch (thrown) {
      // An error that is no string ends the run with status 2, and blames no set.
      if (thrown instanceof AdapterError) return { error: [thrown.message] };
      const effect = { left: reply.left, joined: reply.joined };
      if (!reading && this.#wipeouts.some((type) => thrown instanceof type))
        return { ...effect, failed: true };
      const error = (thrown instanceof Error && stackOf(thrown)) || `it threw ${String(thrown)}`;
      return { ...effect, error, reading };
    }
  }

  /**
   * @param {string} key @param {number[]} numbers @param {string} model
   * @param {Record<string, unknown>} reply
   */
  #take(key, numbers, model, reply) {
    const operation = this.#operations.get(key);
    if (operation?.begin) {
      this.#dispose();
      this.#universe = universeOf(operation.event, numbers);
      const { n, lo } = this.#universe;
      this.#latest = operation.begin(operation.event === "init_with" ? numbers : [n, lo]);
      this.add(this.#latest.makeSet());
      return;
    }
    if (!operation?.call) {
      const [name] = key.split(" ");
      throw new AdapterError(`${name} has no call; give it with step, answer, start or store`);
    }
    const { name, call, field } = operation;
    const limit = this.#universe.n + numbers.length + SPARE_ITEMS;
    const expected = operation.askTheModel(model, numbers, limit, reply);
    const [set, count] = [this.sets[this.#current], this.sets.length];
    const value = call(set, numbers);
    if (types.isPromise(value) || (types.isGeneratorObject(value) && !isIterable(value))) {
      throw new AdapterError(`the call of ${name} is asynchronous, which a step cannot be`);
    }
    if (field === "mismatch") {
      const got = comparable(value, limit);
      if (got !== expected) reply.mismatch = { got, expected };
    } else if (field === "left" || field === "joined") {
      const items = (reply[field] = keysOrEntries(value, limit));
      if (field === "left" && items.every(isPair) && items.length > 0) {
        [reply.left, reply.returned] = [0, 1].map((part) => items.map((entry) => entry[part]));
      }
    } else if (field) {
      reply[field] = this.#plain(field, value, numbers.length);
    } else if (value !== set && isIterable(value) && "next" in value) {
      // A lazy call has done nothing yet.
      listed(value, limit);
    }
    this.#follow(operation, numbers, count);
  }

  /**
   * Keeps `sets` in step with the event, whichever call made it. There were `count` before.
   * @param {Operation<S>} operation @param {number[]} numbers @param {number} count
   */
  #follow({ name, event, kinds }, numbers, count) {
    if (event === "save") {
      this.#countsAtSaves.push(count);
    } else if (event === "restore") {
      this.#keepSets(Number(this.#countsAtSaves.pop()));
      if (this.#current >= this.sets.length) this.#current = 0;
    } else if (event === "use" && count > 1) {
      this.#current = numbers[0];
    } else if ((event === "new" || event === "copy") && kinds) {
      if (this.#hasSeveralSets && this.sets.length === count) {
        throw new AdapterError(`${name} must give its new set to add`);
      }
    }
  }

  #look() {
    const set = this.sets[this.#current];
    /** @type {Record<string, unknown>} */
    const look = { size: scalar(this.#size(set)) };
    if (this.#invariants.length > 0) look.broken = [...this.#broken(set)];
    for (const [field, read] of this.#fields) {
      if (look.size === 0 && (field === "min" || field === "max")) continue;
      const [earlier, value] = [look[field], this.#plain(field, read(set))];
      look[field] = Array.isArray(earlier) ? earlier.concat(value) : value;
    }
    for (const get of this.#lookups) {
      const found = this.#sweep((key) => {
        const payload = get(set, key) ?? null;
        return payload === null ? null : [key, scalar(payload)];
      });
      // Joined, neither the earlier pairs nor these would show that they miss a key.
      const earlier = Array.isArray(look.payloads) ? look.payloads : [];
      const [keys, listed] = [found.map(([key]) => key), new Set(earlier.map((pair) => pair?.[0]))];
      if (!look.payloads || keys.every((key) => listed.has(key)))
        look.payloads = earlier.concat(found);
      if (!look.members || keys.length !== look.size) look.members = keys;
    }
    for (const table of this.#handles) {
      table.tryReplaced((name) => this.#tests.some((test) => test(set, name)));
    }
    return look;
  }

  /** @param {S} set */
  *#broken(set) {
    for (const [name, holds] of this.#invariants) {
      let value;
      try {
        value = holds(set);
      } catch (reason) {
        // That is how a `validate` says no.
        yield `${name} (${String(reason)})`;
      }
      const answer = boolean(value);
      if (typeof answer === "string") {
        throw new AdapterError(`the invariant ${name} is ${answer}, which is no boolean`);
      }
      if (answer === false) yield name;
    }
  }

  /** @template T @param {(value: number) => T | null} ask */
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
   * @param {string} field @param {unknown} value
   * @param {number} turns A batch may return a payload for each. @returns {unknown}
   */
  #plain(field, value, turns = 0) {
    if (field === "result" || field === "failed") return boolean(value);
    if (field === "returned") return payloads(value, this.#universe.n + turns + SPARE_ITEMS);
    const entries = entriesOf(value);
    const isIndex = field === "sparse" || field === "map";
    if (entries && isIndex) return this.#byOffset(field, entries);
    if (entries && field !== "payloads") {
      throw new AdapterError(`${field} is a map; show its keys or its values`);
    }
    const list = entries ?? value;
    if (!isIterable(list)) return scalar(value);
    const items = listed(list, this.#universe.n + SPARE_ITEMS);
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

/**
 * What the name in a request stands for. Its call is given by `step`, `answer`, `query`, `start` or
 * `store`. The call gets the numbers one by one, but in one array for `init_with` and `intersect`.
 * A `set` comes as that set, and a `flag` as a boolean.
 *
 * A function of the model gets the same arguments, but each set as it was before the call, as a
 * `Map` from its keys to their payloads, ascending.
 *
 * @template S
 */
class Operation {
  #check;
  #callTrail;
  #isBatch = false;
  /** @type {Map<string, OfTheModel>} By the field that each is for. */
  #ofTheModel = new Map();
  /** @type {Answer | "mismatch" | undefined} */
  field;
  /** @type {((set: S, numbers: number[]) => unknown) | undefined} */
  call;
  /** @type {((numbers: number[]) => Start<S>) | undefined} */
  begin;

  /**
   * @param {SparseCheck<S>} check @param {string} name @param {string} event
   * @param {Kind[] | undefined} kinds @param {(event: "save" | "restore") => void} callTrail
   */
  constructor(check, name, event, kinds, callTrail) {
    this.#check = check;
    this.#callTrail = callTrail;
    this.name = name;
    this.event = event;
    this.kinds = kinds;
    this.isStart = STARTS.split(" ").includes(event);
  }

  /** The call gets an array of keys, or for `put` of pairs of a key and a payload. */
  batch() {
    this.#isBatch = true;
    return this;
  }

  /** @param {(set: S, ...args: any[]) => unknown} call */
  step(call) {
    if (this.isStart) {
      throw new AdapterError(`${this.name} is no step; a start is given with start or store`);
    }
    this.call = (set, numbers) => this.#pass(call, numbers, this.#check.sets, set);
  }

  /** @param {Answer} field @param {(set: S, ...args: any[]) => unknown} call */
  answer(field, call) {
    if (!ANSWERS.split(" ").includes(field)) {
      throw new AdapterError(`${this.name} answers ${field}, which is none of: ${ANSWERS}`);
    }
    if (this.#ofTheModel.has(field)) {
      throw new AdapterError(
        `${this.name} has ${field} from the model, so it cannot answer it too`,
      );
    }
    this.step(call);
    this.field = field;
  }

  /**
   * The call must return what `expect` makes of the model.
   * @param {(set: S, ...args: any[]) => unknown} call @param {OfTheModel} expect
   */
  query(call, expect) {
    this.step(call);
    this.#ofTheModel.set((this.field = "mismatch"), expect);
  }

  /** @param {OfTheModel} expect Gives the members that should leave. */
  left(expect) {
    this.#ofTheModel.set("left", expect);
    return this;
  }

  /** @param {OfTheModel} expect Gives the keys that should join, or their entries. */
  joined(expect) {
    this.#ofTheModel.set("joined", expect);
    return this;
  }

  /**
   * Adds the effect that it expects to `reply`, and gives the answer that it expects.
   * @param {string} text @param {number[]} numbers @param {number} limit
   * @param {Record<string, unknown>} reply
   */
  askTheModel(text, numbers, limit, reply) {
    if (this.#ofTheModel.size === 0) return undefined;
    if (!text.trimStart().startsWith("{")) {
      throw new AdapterError(`${this.name} reads the model, which its request lacks`);
    }
    const { current, sets } = JSON.parse(text);
    for (const number of Object.keys(sets)) sets[number] = new Map(sets[number]);
    let answer;
    try {
      for (const [field, expect] of this.#ofTheModel) {
        const value = this.#pass(expect, numbers, sets, sets[current]);
        const keyOf = (/** @type {unknown} */ it) => (field === "left" && isPair(it) ? it[0] : it);
        if (field === "mismatch") answer = comparable(value, limit);
        else reply[field] = keysOrEntries(value, Infinity).map(keyOf);
      }
    } catch (thrown) {
      throw new AdapterError(`${this.name} raised ${String(thrown)} on the model`);
    }
    return answer;
  }

  /** @param {(...args: any[]) => S} make */
  start(make) {
    this.#requireStart();
    this.begin = (numbers) => ({ makeSet: () => this.#pass(make, numbers, []) });
  }

  /** @template T @param {StoreCalls<S, T, any>} calls */
  store(calls) {
    const { makeTrail, makeSet, save, restore } = calls;
    this.#requireStart();
    // A misspelt pair would pass for a store without checkpoints.
    if (!save) {
      for (const name of Object.keys(calls)) requireOneOf("makeTrail makeSet save restore", name);
    }
    if (!makeTrail || !makeSet) throw new AdapterError(`${this.name} needs makeTrail and makeSet`);
    if (!save !== !restore) {
      throw new AdapterError(`${this.name} takes both save and restore, or neither`);
    }
    this.begin = (numbers) => {
      const trail = makeTrail();
      return {
        trail,
        makeSet: () => this.#pass(makeSet, numbers, [], trail),
        save: save && (() => save(trail)),
        restore: restore && (() => restore(trail)),
      };
    };
    this.#check.severalSets();
    if (save) {
      this.#check.step("save", () => this.#callTrail("save"));
      this.#check.step("restore", () => this.#callTrail("restore"));
    }
  }

  declaration() {
    const args = this.kinds?.length ? this.kinds : undefined;
    const [batch, model] = [this.#isBatch || undefined, this.#ofTheModel.size > 0 || undefined];
    return { name: this.name, as: this.event, args, batch, model };
  }

  #requireStart() {
    if (!this.isStart) {
      throw new AdapterError(`${this.name} is no start; those are, or refine, one of: ${STARTS}`);
    }
  }

  /**
   * @template R
   * @param {(...args: any[]) => R} call @param {number[]} numbers
   * @param {Record<number, unknown>} sets @param {unknown[]} leading
   */
  #pass(call, numbers, sets, ...leading) {
    const args = [...leading, ...this.#arguments(numbers, sets)];
    requireFit(this.name, call, args.length);
    return call(...args);
  }

  /** @param {number[]} numbers @param {Record<number, unknown>} sets @returns {unknown[]} */
  #arguments(numbers, sets) {
    if (this.#isBatch && this.event === "put") {
      return [numbers.flatMap((key, at) => (at % 2 === 0 ? [[key, numbers[at + 1]]] : []))];
    }
    const isList = this.#isBatch || this.event === "init_with" || this.event === "intersect";
    // A copy, since a set may keep the array and `new` needs it again.
    if (isList || !this.kinds) return [[...numbers]];
    return numbers.map((number, at) => {
      const kind = this.kinds?.[at];
      return kind === "set" ? sets[number] : kind === "flag" ? number === 1 : number;
    });
  }
}

/** @typedef {{name: number, handle: any, forgottenAt: number}} Issue */

/**
 * The handles that a set has issued, by sparsecheck's names for them. It fails a step in which the
 * set issues a handle again, gives one that was never issued, or finds an entry by a handle that
 * has been replaced.
 */
class Handles {
  fault = "";
  #key;
  #rememberedFor = Infinity;
  #issues = 0;
  #peak = 0;
  /** @type {Map<number, Issue>} */
  #live = new Map();
  /** @type {Map<number, Issue>} */
  #byName = new Map();
  /** @type {Map<unknown, Issue>} */
  #byHandle = new Map();
  /** @type {Map<number, [Issue, Issue]>} The old one, and the latest. */
  #replaced = new Map();
  /** @type {Issue | undefined} */
  #lastGiven;

  /** @param {(handle: any) => unknown} key */
  constructor(key) {
    this.#key = key;
  }

  /**
   * A removed handle is forgotten once this many more are issued, as it may then recur.
   * @param {number} issues
   */
  forgetAfter(issues) {
    this.#rememberedFor = issues;
    return this;
  }

  /**
   * The handle takes the place of any that the name had.
   * @param {number} name @param {unknown} handle
   */
  issue(name, handle) {
    const [old, key] = [this.#byName.get(name), this.#key(handle)];
    const [earlier, issue] = [this.#byHandle.get(key), { name, handle, forgottenAt: Infinity }];
    this.remove(name);
    this.#issues++;
    if (old) this.#replaced.set(name, [old, issue]);
    this.#byName.set(name, issue);
    this.#byHandle.set(key, issue);
    this.#peak = Math.max(this.#peak, this.#live.set(name, issue).size);
    if (earlier && this.#issues < earlier.forgottenAt) {
      const names = `for ${earlier.name}, and now for ${name}`;
      this.fault ||= `the handle ${shown(handle)} was issued twice: ${names}`;
    }
  }

  /**
   * The handle, after its removal too. `undefined` if it was never issued, or is forgotten.
   * @param {number} name
   */
  get(name) {
    const issue = (this.#lastGiven = this.#byName.get(name));
    return issue && this.#issues < issue.forgottenAt ? issue.handle : undefined;
  }

  /**
   * As `get`, and notes the removal if it is the first.
   * @param {number} name
   */
  remove(name) {
    const [handle, issue] = [this.get(name), this.#live.get(name)];
    if (issue) issue.forgottenAt = this.#issues + this.#rememberedFor;
    this.#live.delete(name);
    return handle;
  }

  /** Notes that all were removed. */
  clear() {
    for (const name of this.#live.keys()) this.remove(name);
  }

  /**
   * The name of a handle that the set has given.
   * @param {unknown} handle
   */
  name(handle) {
    const issue = this.#byHandle.get(this.#key(handle));
    const latest = issue && this.#byName.get(issue.name);
    if (issue && issue === latest) return issue.name;
    if (!issue && typeof this.#key(handle) === "object") {
      throw new AdapterError(
        "two objects are never equal, so give handles a function for their key",
      );
    }
    const flaw = latest ? `${shown(latest.handle)} has replaced` : "nobody issued";
    this.fault ||= `the set gave the handle ${shown(handle)}, which ${flaw}`;
    return -1;
  }

  /** The most handles that were in use at once. A set that reuses its slots needs no more. */
  peak() {
    return this.#peak;
  }

  /**
   * Has the adapter ask about each name again, while the table gives its old handle.
   * @param {(name: number) => boolean} finds
   */
  tryReplaced(finds) {
    for (const [name, [old, latest]] of this.#replaced) {
      if (this.#issues >= old.forgottenAt) continue;
      this.#byName.set(name, old);
      this.#lastGiven = latest;
      if (finds(name) && this.#lastGiven === old) {
        const although = `although ${shown(latest.handle)} has replaced it`;
        this.fault ||= `the handle ${shown(old.handle)} still finds an entry, ${although}`;
      }
      this.#byName.set(name, latest);
    }
  }

  reset() {
    [this.fault, this.#peak, this.#lastGiven] = ["", 0, undefined];
    for (const map of [this.#live, this.#byName, this.#byHandle, this.#replaced]) map.clear();
  }
}

/** The version of each key, which is 0 at first. */
class Versions {
  /** @type {Map<number, number>} */
  #versions = new Map();

  /** @param {number} key */
  current(key) {
    return this.#versions.get(key) ?? 0;
  }

  /**
   * Adds one, and gives the version that it had.
   * @param {number} key
   */
  bump(key) {
    const version = this.current(key);
    this.#versions.set(key, version + 1);
    return version;
  }

  /** @param {number} key */
  previous(key) {
    return this.#versions.has(key) ? this.current(key) - 1 : undefined;
  }

  reset() {
    this.#versions.clear();
  }
}

/** @param {string} names @param {string} name */
function requireOneOf(names, name) {
  if (!names.split(" ").includes(name)) throw new AdapterError(`${name} is none of: ${names}`);
}

/** @param {string} name @param {Function} call @param {number} count */
function requireFit(name, call, count) {
  if (call.length > count) {
    const counts = `it takes ${call.length} arguments, and gets ${count}`;
    throw new AdapterError(`the call of ${name} does not fit: ${counts}`);
  }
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

/**
 * What is no boolean goes as text, which sparsecheck refuses.
 * @param {unknown} value
 */
function boolean(value) {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "boolean" || scalar(value) === 0 || scalar(value) === 1) return !!value;
  return inspect(value, { depth: -1 });
}

/** @param {unknown} handle */
function shown(handle) {
  return inspect(handle, { breakLength: Infinity });
}

/**
 * Without the frames of this file, and of Node.js itself.
 * @param {Error} error
 */
function stackOf(error) {
  const isOurs = (/** @type {string} */ line) =>
    line.includes(import.meta.url) || /^ +at .*\bnode:/.test(line);
  const lines = error.stack?.split("\n");
  return lines?.filter((line) => !isOurs(line)).join("\n");
}

/** @param {unknown} value @returns {value is [unknown, unknown]} */
function isPair(value) {
  return Array.isArray(value) && value.length === 2;
}

/** @param {Iterable<unknown>} list @param {number} limit */
function listed(list, limit) {
  const items = [];
  for (const item of list) {
    if (items.push(item) === limit) break;
  }
  return items;
}

/**
 * No payload, one or several, as a list.
 * @param {unknown} value @param {number} limit
 */
function payloads(value, limit) {
  const items = isIterable(value) ? listed(value, limit) : [value];
  return items.filter((item) => item !== undefined && item !== null).map(scalar);
}

/**
 * No key, one or several, as a list. Those of a map come with their payloads.
 * @param {unknown} value @param {number} limit
 */
function keysOrEntries(value, limit) {
  const list = entriesOf(value) ?? value;
  const items = isIterable(list) ? listed(list, limit) : [list];
  return items.filter((item) => item !== undefined && item !== null).map(pair);
}

/**
 * A text that is the same for `undefined` and `null`, for a number and its `BigInt`, and for any
 * iterables with the same items.
 * @param {unknown} value @param {number} limit
 */
function comparable(value, limit) {
  return JSON.stringify(value, (_, part) => {
    if (isIterable(part)) return listed(part, limit);
    return typeof part === "bigint" ? Number(part) : (part ?? null);
  });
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
