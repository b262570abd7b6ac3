// The page's handle on a solver worker: one job at a time, replaced when it dies or does not stop.
import { afterTurns, inTurn } from "./turns.js";

/** How long a job may take to stop before its worker is ended. */
const GRACE_MS = 350;
/** A pool that takes longer than this to start is given up for one thread. */
const POOL_PATIENCE_MS = 20_000;

const LOADED = '{"Event":{"Loaded"';
const PROGRESS = '{"Event":{"Progress"';

/** @param {string} cause */
const failure = (cause) => JSON.stringify({ Failed: { fault: "Internal", cause } });
/** @param {string} file */
const refusal = (file) =>
  JSON.stringify({ Failed: { fault: "Input", file, cause: "the file is damaged, or too large for this browser" } });

/**
 * Hears each message of a job as JSON. Without text, the job was ended before its last message.
 * @typedef {(text: string | undefined, last: boolean) => void} Listener
 */

export class Solver {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{ order: string, listener: Listener } | undefined} */
  #job;
  /** @type {{ order: string, listener: Listener } | undefined} */
  #next;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #deadline;
  /** Undefined until the worker is ready. @type {boolean | undefined} */
  #pooled;
  /** The latest answer on the way, until its turn comes. @type {string | undefined} */
  #progress;
  #threads;
  #onReady;
  /** The size of the worker's memory in bytes, which never shrinks. */
  memory = 0;

  /**
   * @param {number} threads 0 for no pool
   * @param {(threads: number) => void} [onReady] where given, the worker starts at once
   */
  constructor(threads, onReady) {
    this.#threads = threads;
    this.#onReady = onReady;
    if (onReady) this.#start();
  }

  /**
   * Replaces any job under way, which is not heard from again.
   * @param {string} order as JSON
   * @param {Listener} listener
   */
  run(order, listener) {
    this.#next = { order, listener };
    if (!this.#job) return this.#advance();
    this.#job.listener = () => {};
    this.#interrupt();
  }

  stop() {
    const waiting = this.#next;
    this.#next = undefined;
    waiting?.listener(undefined, true);
    this.#interrupt();
  }

  close() {
    clearTimeout(this.#deadline);
    this.#worker?.terminate();
    this.#worker = this.#job = this.#next = this.#deadline = this.#progress = undefined;
  }

  #interrupt() {
    if (!this.#job || this.#deadline) return;
    this.#worker?.postMessage({});
    // Without a pool the worker is busy and reads no messages.
    this.#deadline = setTimeout(() => this.#replace(undefined), this.#pooled === false ? 0 : GRACE_MS);
  }

  #start() {
    const worker = new Worker(new URL("solver.js", import.meta.url), { type: "module" });
    this.#pooled = undefined;
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      if (data.damagedFile !== undefined) return this.#replace(refusal(data.damagedFile));
      if (data.crashed) return this.#crashed(data.crashed, data.outOfMemory);
      if (data.ready) {
        this.#pooled = data.pooled;
        return this.#onReady?.(data.ready);
      }
      this.memory = data.memory;
      if (data.last) this.#finish(data.text);
      else if (data.text.startsWith(PROGRESS)) this.#hold(data.text);
      else this.#job?.listener(data.text, false);
      if (data.text.startsWith(LOADED)) afterTurns(() => worker.postMessage({ drawn: true }));
    };
    worker.onerror = (event) =>
      worker === this.#worker && this.#crashed(event.message ?? "it could not be loaded; reload the page", false);
    worker.postMessage({ threads: this.#threads });
    setTimeout(
      () => worker === this.#worker && this.#pooled === undefined && this.#threads > 0 && this.#withoutPool(),
      POOL_PATIENCE_MS,
    );
    return (this.#worker = worker);
  }

  /** @param {string} progress */
  #hold(progress) {
    if (this.#progress === undefined) inTurn(() => this.#passOn());
    this.#progress = progress;
  }

  #passOn() {
    const progress = this.#progress;
    this.#progress = undefined;
    if (progress !== undefined) this.#job?.listener(progress, false);
  }

  /** Gives the job, or the one that waits to replace it, to a new worker with one thread. */
  #withoutPool() {
    const job = this.#next ?? this.#job;
    this.close();
    this.#threads = 0;
    this.#next = job;
    this.#advance();
  }

  /**
   * @param {string} cause
   * @param {boolean} outOfMemory
   */
  #crashed(cause, outOfMemory) {
    if (this.#pooled === undefined && this.#threads > 0) return this.#withoutPool();
    const what = outOfMemory ? "The solver ran out of memory" : `The solver failed (${cause})`;
    this.#replace(failure(`${what} and was restarted. Your input is kept.`));
  }

  /** @param {string | undefined} text */
  #replace(text) {
    const hadStarted = this.#pooled !== undefined;
    this.#worker?.terminate();
    this.#worker = undefined;
    if (hadStarted && this.#onReady) this.#start();
    this.#finish(text);
  }

  /** @param {string | undefined} text */
  #finish(text) {
    // Without a final answer, the last on the way stands.
    if (!text?.startsWith('{"Done"')) this.#passOn();
    const job = this.#job;
    clearTimeout(this.#deadline);
    this.#job = this.#deadline = this.#progress = undefined;
    job?.listener(text, true);
    this.#advance();
  }

  #advance() {
    if (this.#job || !this.#next) return;
    [this.#job, this.#next] = [this.#next, undefined];
    (this.#worker ?? this.#start()).postMessage({ order: this.#job.order });
  }
}
