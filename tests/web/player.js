// What a player does in the page, and sees there.
const { LIMIT_MS } = require("./browser.js");

/** @typedef {import("puppeteer-core").Page} Page */
/** @typedef {{x: number, y: number}} Point */

/**
 * Polls until the condition gives something true, and returns that.
 * @template T
 * @param {string} what
 * @param {() => T | Promise<T>} condition
 * @returns {Promise<NonNullable<T>>}
 */
async function until(what, condition) {
  for (const deadline = Date.now() + LIMIT_MS; Date.now() < deadline; ) {
    const result = await condition();
    if (result) {
      return result;
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`timed out waiting until ${what}`);
}

/** @type {(page: Page) => Promise<string | undefined>} */
const stateOf = (page) => page.evaluate(() => document.body?.dataset.state);

/** @type {(page: Page, state: string) => Promise<unknown>} */
const waitForState = (page, state) =>
  until(`the page's state is ${state}`, async () => (await stateOf(page)) === state)
    .catch(async (error) => {
      throw new Error(`${error.message}: ${await stateOf(page)} ${await textOf(page, "#message")}`);
    });

/** Empty if it is not displayed. @type {(page: Page, selector: string) => Promise<string>} */
const textOf = (page, selector) => page.$eval(selector, (it) => !it.getClientRects().length ? "" :
  it instanceof HTMLInputElement ? it.value : it.textContent ?? "");

/** @type {(page: Page, selector: string, text: string) => Promise<unknown>} */
const waitForText = (page, selector, text) =>
  until(`${selector} says "${text}"`, async () => (await textOf(page, selector)).includes(text))
    .catch(async (error) => {
      throw new Error(`${error.message}: ${await textOf(page, selector)}`);
    });

/** @type {(page: Page, id: string) => Promise<unknown>} */
const waitForFocus = (page, id) => until(`#${id} has the focus`, async () =>
  (await page.evaluate(() => document.activeElement?.id)) === id);

/** @type {(page: Page, name: string, text: string) => Promise<unknown>} */
const waitForFile = (page, name, text) => until(`${name} holds "${text}"`, async () =>
  (await page.evaluate(() => Object.entries(localStorage)))
    .some(([path, content]) => path.endsWith(name) && content.includes(text)));

/** @type {(page: Page, count: number) => Promise<void>} */
const waitForFrames = (page, count) => page.evaluate(async (count) => {
  while (count-- > 0) {
    await new Promise(requestAnimationFrame);
  }
}, count);

/** The middle of an element, once a press there would reach it.
 * @type {(page: Page, selector: string) => Promise<Point>} */
const placeOf = (page, selector) => until(`${selector} can be pressed`, () =>
  page.$eval(selector, (it) => {
    const box = it.getBoundingClientRect();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);
    return document.elementFromPoint(x, y) === it ? { x, y } : null;
  }));

/** @type {(page: Page, selector: string) => Promise<void>} */
const click = (page, selector) =>
  placeOf(page, selector).then((at) => page.mouse.click(at.x, at.y));

/** @type {(page: Page, selector: string) => Promise<void>} */
const tap = (page, selector) =>
  placeOf(page, selector).then((at) => page.touchscreen.tap(at.x, at.y));

/** Replaces the text. @type {(page: Page, selector: string, text: string) => Promise<void>} */
async function fill(page, selector, text) {
  await placeOf(page, selector);
  await page.$eval(selector, (it) => it instanceof HTMLInputElement && (it.focus(), it.select()));
  await page.keyboard.type(text);
}

/** Held for some frames. @type {(page: Page, x: number, y: number) => Promise<void>} */
async function tapCanvas(page, x, y) {
  const finger = await page.touchscreen.touchStart(x, y);
  await waitForFrames(page, 3);
  await finger.end();
  await waitForFrames(page, 2);
}

/** A page of the menu takes no press until it has been seen. @param {Page} page */
const waitForMenu = (page) => waitForState(page, "menu").then(() => waitForFrames(page, 10));

/** The Enter that closed the menu is not taken again at once.
 * @type {(page: Page, text: string) => Promise<void>} */
const say = (page, text) => waitForFrames(page, 12).then(() => page.keyboard.type(`t${text}\n`));

/** From the title, on a phone with no server. @param {Page} page */
async function openSettings(page) {
  await waitForMenu(page);
  await tapCanvas(page, 150, 401);
  await waitForMenu(page);
}

/** From the title and back, by keys. @type {(page: Page, suffix: string) => Promise<void>} */
async function renameInSettings(page, suffix) {
  await waitForMenu(page);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await waitForMenu(page);
  for (let row = 0; row < 6; row++) {
    await page.keyboard.press("ArrowDown");
  }
  await waitForMenu(page);
  await page.keyboard.type(suffix);
  await page.keyboard.press("Escape");
  await waitForMenu(page);
}

/**
 * The red, green, blue and alpha of each pixel that the browser shows.
 * @param {Page} page
 */
async function screenshot(page) {
  const png = await page.screenshot({ encoding: "base64", captureBeyondViewport: false });
  return page.evaluateHandle(async (png) => {
    const bytes = Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0));
    const picture = await createImageBitmap(new Blob([bytes]));
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (
      new OffscreenCanvas(picture.width, picture.height).getContext("2d"));
    pen.drawImage(picture, 0, 0);
    return pen.getImageData(0, 0, picture.width, picture.height);
  }, png);
}

/**
 * The share of the picture that is grass, and that is the excavator's yellow.
 * @param {Page} page
 * @param {number} across the fraction of the width to look at, from the left
 */
const colours = async (page, across = 1) => (await screenshot(page)).evaluate((picture, across) => {
  const { data, width } = picture;
  const shares = { grass: 0, yellow: 0 };
  for (let i = 0; i < data.length; i += 4) {
    const [red, green, blue] = (i / 4) % width < across * width ? data.subarray(i, i + 3) : [];
    shares.grass += Number(green > red + 20 && green > blue + 40) * 4 / data.length;
    shares.yellow += Number(red > green + 20 && green > blue + 80) * 4 / data.length;
  }
  return shares;
}, across);

/** @param {Page} page */
const waitForField = (page) => until("grass and an excavator are drawn", async () => {
  const { grass, yellow } = await colours(page);
  return grass > 0.2 && yellow > 0.003;
});

module.exports = {
  click, colours, fill, openSettings, placeOf, renameInSettings, say, screenshot, stateOf, tap,
  tapCanvas, textOf, until, waitForField, waitForFile, waitForFocus, waitForFrames, waitForState,
  waitForText,
};
