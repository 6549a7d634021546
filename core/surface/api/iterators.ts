/** Iterators over the items of batches. They behave as generators do, but V8 can inline their `next` into a loop. */

type Batch<T> = ArrayLike<T>;

class AsyncItems<T> {
  #items: Batch<T> = [];
  #at = 0;
  /** How many calls are waiting for a batch. They must be answered in turn. */
  #waiting = 0;
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly batches: AsyncGenerator<Batch<T>, void, void>) {}

  next(): Promise<IteratorResult<T, void>> {
    if (this.#waiting > 0 || this.#at >= this.#items.length) return this.#inTurn(() => this.#refill());
    return Promise.resolve({ value: this.#items[this.#at++], done: false });
  }

  return(value?: void): Promise<IteratorResult<T, void>> {
    return this.#inTurn(async () => {
      this.#items = [];
      await this.batches.return();
      return { value: await value, done: true };
    });
  }

  async throw(error: unknown): Promise<never> {
    await this.return();
    throw error;
  }

  async #refill(): Promise<IteratorResult<T, void>> {
    while (this.#at >= this.#items.length) {
      const batch = await this.batches.next();
      if (batch.done) return { value: undefined, done: true };
      this.#items = batch.value;
      this.#at = 0;
    }
    return { value: this.#items[this.#at++], done: false };
  }

  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    this.#waiting++;
    const result = this.#last.then(step).finally(() => {
      this.#waiting--;
    });
    this.#last = result.catch(() => {});
    return result;
  }
}

class Items<T> {
  #items: Batch<T> = [];
  #at = 0;
  readonly #batches: Generator<Batch<T>, void, void>;
  readonly #threaded: () => AsyncGenerator<Batch<T>, void, void>;

  constructor(batches: Generator<Batch<T>, void, void>, threaded: () => AsyncGenerator<Batch<T>, void, void>) {
    this.#batches = batches;
    this.#threaded = threaded;
  }

  next(): IteratorResult<T, void> {
    const done = this.#at >= this.#items.length && !this.#refill();
    // With one object literal for both outcomes, V8 need not allocate it.
    return { value: done ? undefined : this.#items[this.#at++], done } as IteratorResult<T, void>;
  }

  return(value?: void): IteratorResult<T, void> {
    this.#items = [];
    this.#batches.return();
    return { value, done: true };
  }

  throw(error: unknown): never {
    this.return();
    throw error;
  }

  [Symbol.asyncIterator](): AsyncItems<T> {
    return new AsyncItems(this.#threaded());
  }

  #refill(): boolean {
    for (let batch = this.#batches.next(); !batch.done; batch = this.#batches.next()) {
      this.#items = batch.value;
      this.#at = 0;
      if (batch.value.length > 0) return true;
    }
    return false;
  }
}

// The classes inherit from generators, so they are iterable and have whatever iterator helpers the engine offers.
Object.setPrototypeOf(Items.prototype, Object.getPrototypeOf(function* (): Generator {}).prototype);
Object.setPrototypeOf(AsyncItems.prototype, Object.getPrototypeOf(async function* (): AsyncGenerator {}).prototype);

/** `for … of` takes the items of `batches`, and each `for await … of` those of a new `threaded()`. */
export function itemsOf<T>(
  batches: Generator<Batch<T>, void, void>,
  threaded: () => AsyncGenerator<Batch<T>, void, void>,
): Generator<T, void, undefined> & AsyncIterable<T> {
  return new Items(batches, threaded) as unknown as Generator<T, void, undefined> & AsyncIterable<T>;
}

/** The items of batches that come in their own time. */
export function asyncItemsOf<T>(batches: AsyncGenerator<Batch<T>, void, void>): AsyncGenerator<T, void, undefined> {
  return new AsyncItems(batches) as unknown as AsyncGenerator<T, void, undefined>;
}
