// What the page's tests share: one browser, and pages that fail their test on any console error.
const assert = require("node:assert/strict");
const { after } = require("node:test");
const { DESKTOP, LIMIT_MS, launch, until } = require("./browser.js");
const { startServer } = require("./server.js");

/** @typedef {import("node:test").TestContext} TestContext */
/** @typedef {import("playwright-core").Page} Page */

const browser = launch();
after(async () => (await browser).close());

/** Software rendering is slow, so a page draws at most 20 frames a second. */
function limitFrameRate() {
  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (draw) => Number(setTimeout(() => request(draw), 50));
}

/**
 * @param {TestContext} t
 * @param {import("playwright-core").BrowserContextOptions} device
 * @param {(() => void)[]} scripts that run before the page's own
 */
async function newPage(t, device = DESKTOP, ...scripts) {
  const context = await (await browser).newContext({ deviceScaleFactor: 0.5, ...device });
  const page = await context.newPage();
  page.setDefaultTimeout(LIMIT_MS);
  /** @type {string[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(String(error.stack)));
  page.on("console", (message) => {
    // WebGL reports a wrong call as a warning, and so does a sound started before any gesture.
    if (message.type() === "error" || /INVALID_|AudioContext/.test(message.text())) {
      errors.push(message.text());
    }
  });
  for (const script of [limitFrameRate, ...scripts]) {
    await page.addInitScript(script);
  }
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return page;
}

/**
 * Call it after newPage, so that the page closes first.
 * @param {TestContext} t
 * @param {string[]} options
 */
async function newServer(t, ...options) {
  const server = await startServer("--sheep=5", ...options);
  t.after(server.stop);
  return server;
}

/** @type {(page: Page, selector: string, text: string) => Promise<unknown>} */
const waitForText = (page, selector, text) => until(`${selector} says "${text}"`, async () =>
  (await page.textContent(selector))?.includes(text));

/** @type {(page: Page, name: string, text: string) => Promise<unknown>} */
const waitForFile = (page, name, text) => until(`${name} holds "${text}"`, async () =>
  (await page.evaluate(() => Object.entries(localStorage)))
    .some(([path, content]) => path.endsWith(name) && content.includes(text)));

/**
 * The share of the picture that is grass, and that is the excavator's yellow.
 * @param {Page} page
 * @returns {Promise<{grass: number, yellow: number}>}
 */
const colours = (page) => page.evaluate(() => new Promise((resolve) => {
  const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
  const gl = /** @type {WebGL2RenderingContext} */ (canvas.getContext("webgl2"));
  const pixels = new Uint8Array(4 * canvas.width * canvas.height);
  // A frame can be read only until it is shown, so this waits for a call that every frame makes.
  gl.uniform2f = (...place) => {
    WebGL2RenderingContext.prototype.uniform2f.apply(gl, place);
    Reflect.deleteProperty(gl, "uniform2f");
    queueMicrotask(() => {
      gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      const shares = { grass: 0, yellow: 0 };
      for (let i = 0; i < pixels.length; i += 4) {
        const [red, green, blue] = pixels.subarray(i, i + 3);
        shares.grass += Number(green > red + 20 && green > blue + 40) * 4 / pixels.length;
        shares.yellow += Number(red > green + 20 && green > blue + 80) * 4 / pixels.length;
      }
      resolve(shares);
    });
  };
}));

module.exports = { colours, newPage, newServer, waitForFile, waitForText };
