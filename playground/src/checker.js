// Owns the worker. A busy worker receives no messages, so the way to stop one is to replace it.
//
// The listener is told of these, by `kind`:
//
//   loading {fraction}, ready, failed {reason}    while Python loads
//   start {kept, text, name}                      a check begins; the first `kept` answers still hold
//   answer {html, location, marks, keywords}      one for each further command
//   progress {line, seconds}                      while a command is slow
//   end {summary}, crashed {reason}

const PATIENCE_MS = 2000; // how long a newer text waits for the check of an older one

export class Checker {
  #listen;
  #worker = null;
  #isReady = false;
  #running = null;
  #waiting = null;
  #timer;

  constructor(listen) {
    this.#listen = listen;
    this.#restart();
  }

  check(text, name) {
    this.#waiting = { text, name };
    if (!this.#worker) this.#restart();
    if (this.#running) this.#timer ??= setTimeout(() => this.#restart(), PATIENCE_MS);
    this.#next();
  }

  stop() {
    this.#waiting = null;
    if (this.#running) this.#restart();
  }

  #next() {
    if (this.#isReady && !this.#running && this.#waiting) {
      [this.#running, this.#waiting] = [this.#waiting, null];
      this.#worker.postMessage(this.#running);
    }
  }

  #idle() {
    clearTimeout(this.#timer);
    this.#running = this.#timer = null;
  }

  #discard() {
    this.#idle();
    this.#worker?.terminate();
    [this.#worker, this.#isReady] = [null, false];
  }

  #restart() {
    this.#discard();
    const worker = (this.#worker = new Worker(`worker.js?${STAMP}`, { type: "module" }));
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(data);
    worker.onerror = () => worker === this.#worker && this.#receive({ kind: "failed", reason: "Could not load the checker." });
  }

  #receive(message) {
    if (message.kind === "start") Object.assign(message, this.#running);
    if (message.kind === "ready") this.#isReady = true;
    if (message.kind === "end") this.#idle();
    if (message.kind === "failed") this.#discard();
    if (message.kind === "crashed") this.#restart();
    this.#listen(message);
    this.#next();
  }
}
