// Headless Chromium, and what a player does in it. The tests and the benchmark share it.
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { chromium } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{x: number, y: number}} Point */

const LIMIT_MS = 120_000;
const DESKTOP = { viewport: { width: 640, height: 400 } };
const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };

/** A name for loopback that, like a LAN address, is not a secure context. */
const LAN_HOST = "farm.test";

function launch() {
  const executablePath = process.env.CHROMIUM ??
    (process.env.PATH ?? "").split(":").map((folder) => `${folder}/chromium`).find(fs.existsSync);
  const args = [
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--disable-sync",
    "--no-proxy-server",
    `--host-resolver-rules=MAP ${LAN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
  ];
  return chromium.launch({ executablePath, args, timeout: LIMIT_MS });
}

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

/** @type {(page: Page, state: string) => Promise<unknown>} */
const waitForState = (page, state) =>
  page.waitForSelector(`body[data-state="${state}"]`, { state: "attached", timeout: LIMIT_MS });

/**
 * Returns a function that puts fingers at those points. With no points it lifts them.
 * @param {Page} page
 */
async function fingers(page) {
  const session = await page.context().newCDPSession(page);
  let count = 0;
  return async (/** @type {Point[]} */ ...points) => {
    const change = points.length > count ? "touchStart" : "touchMove";
    const type = points.length === 0 ? "touchEnd" : change;
    count = points.length;
    const touchPoints = points.map((point, id) => ({ ...point, id }));
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  };
}

/**
 * Listens on a free loopback port, and returns it.
 * @param {import("node:net").Server} server
 * @returns {Promise<number>}
 */
const listen = (server) => new Promise((resolve) => server.listen(0, "127.0.0.1", () =>
  resolve(/** @type {import("node:net").AddressInfo} */ (server.address()).port)));

/**
 * A plain web host, with the folder's files under /games/muster/.
 * @param {string} folder
 */
async function serveFolder(folder) {
  /** @type {Record<string, string>} */
  const types = { ".html": "text/html", ".css": "text/css", ".svg": "image/svg+xml",
                  ".wasm": "application/wasm" };
  const server = http.createServer((request, response) => {
    const name = request.url?.match(/^\/games\/muster\/([\w.]*)(\?|$)/)?.[1];
    const file = path.join(folder, name || "index.html");
    if (name === undefined || !fs.existsSync(file)) {
      response.writeHead(404).end();
      return;
    }
    response.writeHead(200, { "Content-Type": types[path.extname(file)] ?? "text/plain" });
    response.end(fs.readFileSync(file));
  });
  return `http://${LAN_HOST}:${await listen(server.unref())}/games/muster/`;
}

module.exports = {
  DESKTOP, LAN_HOST, LIMIT_MS, PHONE, fingers, launch, listen, serveFolder, until, waitForState,
};
