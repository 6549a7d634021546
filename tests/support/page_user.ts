/** What a person can do with the calculator, and read on it. */

import { until } from "./cli.ts";

/** A selector that does not start with # is taken within the card of the current question. */
const within = (selector) => selector.startsWith("#") ? selector : `.current ${selector}`;

export function userOf(page, downloads) {
  const read = (selector) => page.$$eval(within(selector), (all) => all.map(({ textContent }) => textContent.trim()));
  const shows = (selector, pattern) =>
    page.waitForFunction(
      (selector, source) => new RegExp(source).test(document.querySelector(selector)?.textContent ?? ""),
      { timeout: 120_000, polling: 20 },
      within(selector),
      pattern.source,
    );
  const box = () => page.$eval("#line", ({ value }) => value);
  const click = (selector) => page.click(within(selector));

  /** Waits for the work to end, and gives the answers. */
  async function answers() {
    await page.waitForSelector("#stop:disabled", { timeout: 120_000 });
    return await read(".value");
  }

  async function withControl(key) {
    await page.keyboard.down("Control");
    await page.keyboard.press(key);
    await page.keyboard.up("Control");
  }

  async function emptyBox() {
    await page.$eval("#line", (box) => box.value = "");
    await page.focus("#line");
  }

  async function type(line) {
    await emptyBox();
    await page.keyboard.type(line);
  }

  /** Goes to a text area beside the calculator, as to another program. Gives its text after an `action` there. */
  async function inEditor(text, action) {
    await page.evaluate((value) => {
      document.body.appendChild(Object.assign(document.createElement("textarea"), { value })).select();
      document.body.lastChild.focus();
    }, text);
    await action();
    return await page.$eval("textarea", (area) => (area.remove(), area.value));
  }

  async function paste(text) {
    await inEditor(text, () => withControl("c"));
    await emptyBox();
    await withControl("v");
  }

  const clipboard = () => inEditor("", () => withControl("v"));
  const press = (button) => button ? page.click(`[value=${button}]`) : page.keyboard.press("Enter");

  async function start(line, button) {
    await type(line);
    await press(button);
  }

  async function ask(line, button) {
    await start(line, button);
    return await answers();
  }

  async function download(selector, name) {
    await click(selector);
    await until(() => downloads.names().includes(name) && Deno.readTextFileSync(downloads.file(name)).endsWith("\n"));
    const text = Deno.readTextFileSync(downloads.file(name));
    Deno.removeSync(downloads.file(name));
    return text;
  }

  /** Opens the page afresh, with a fragment. */
  async function open(fragment = "") {
    const address = await page.evaluate(() => location.href);
    await page.goto("about:blank");
    await page.goto(address.replace(/#.*/, "") + fragment);
  }

  return {
    page,
    read,
    shows,
    box,
    click,
    answers,
    withControl,
    type,
    paste,
    clipboard,
    press,
    start,
    ask,
    download,
    open,
  };
}
