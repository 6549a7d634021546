/** Each replaces a member of an object, until its result is disposed of. */

function redefined(object, name, descriptor) {
  const before = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { configurable: true, enumerable: before?.enumerable, ...descriptor });
  return { [Symbol.dispose]: () => before ? Object.defineProperty(object, name, before) : delete object[name] };
}

export function replaced(object, name, value) {
  return redefined(object, name, { value, writable: true });
}

export function replacedGetter(object, name, get) {
  return redefined(object, name, { get });
}
