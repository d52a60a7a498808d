/** Goes on at once with a value, and later with a promise, so that plain commands never wait. */
export function after<T, U>(
  value: T | PromiseLike<T>,
  next: (value: T) => U | Promise<U>,
): U | Promise<U> {
  return typeof Object(value).then === "function"
    ? Promise.resolve(value).then(next)
    : next(value as T);
}
