/** Finds and makes the page's elements. Strings only ever become text, never markup. */

type Attributes = Record<string, string | number>;

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

function filled<Made extends Element>(element: Made, attributes: Attributes, children: (Node | string)[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html(tag: string, attributes: Attributes, ...children: (Node | string)[]): HTMLElement {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: string, onclick: () => void, attributes: Attributes = {}): HTMLElement {
  return Object.assign(html("button", { type: "button", ...attributes }, label), { onclick });
}

/** Puts a text on the clipboard. A page that came by plain HTTP has only the older way to do so. */
export async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return await navigator.clipboard.writeText(text);
  addEventListener("copy", (event) => {
    event.clipboardData!.setData("text/plain", text);
    event.preventDefault();
  }, { once: true });
  if (!document.execCommand("copy")) throw new Error("the browser refused");
}

/** Hands the user a text file. */
export function download(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: "text/plain" }));
  html("a", { href, download: name }).click();
  // A browser may read the address only after it has asked where to save the file.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
