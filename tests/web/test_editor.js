// A farm is made in one browser, and played from its link in another.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { newPage, site } = require("./fixture.js");
const { stateOf, until, waitForFile, waitForFrames, waitForState } = require("./player.js");

/** @typedef {import("puppeteer-core").Page} Page */

const PHONE = { width: 390, height: 700, deviceScaleFactor: 0.5, hasTouch: true };
/** The middles of the editor's buttons on that screen. */
const tool = (/** @type {number} */ index) => [24 + 49 * index, 672];
const verb = (/** @type {number} */ index) => [28 + 56 * index, 28];

function noteCopies() {
  document.addEventListener("copy", () => {
    document.body.dataset.copied = document.querySelector("textarea")?.value;
  });
}

/** @type {(page: Page, from: number[], to?: number[]) => Promise<void>} */
async function touch(page, from, to) {
  const finger = await page.touchscreen.touchStart(from[0], from[1]);
  if (to) {
    await finger.move(to[0], to[1]);
  }
  await finger.end();
  await waitForFrames(page, 2);
}

/** @type {(page: Page, ...keys: import("puppeteer-core").KeyInput[]) => Promise<void>} */
async function choose(page, ...keys) {
  await waitForState(page, "menu");
  await waitForFrames(page, 10);
  for (const key of keys) {
    await page.keyboard.press(key);
  }
  await waitForFrames(page, 10);
}

/** @param {Page} page */
const farms = (page) => page.evaluate(() => Object.entries(localStorage)
  .filter(([path]) => path.includes("/scenarios/")).map(([, text]) => text));

test("a farm that is drawn by touch outlasts a reload, and its link plays elsewhere", async (t) => {
  const maker = await newPage(t, PHONE, noteCopies);
  await maker.goto(await site);
  await choose(maker, "ArrowDown", "ArrowDown", "Enter");
  await choose(maker, "Enter");
  await touch(maker, [25, 300], [365, 300]);
  await touch(maker, tool(2));
  await touch(maker, [195, 300]);
  await waitForFile(maker, "farm-1.ini", "[fence]");
  await maker.reload();
  await choose(maker);
  await touch(maker, tool(3));
  await touch(maker, [290, 200]);
  await touch(maker, verb(5));
  const link = await until("it copies", () => maker.evaluate(() => document.body.dataset.copied));
  const [made] = await farms(maker);
  assert.deepEqual(made.match(/\[(fence|pond)/g), ["[fence", "[fence", "[pond"]);
  assert.ok(link.startsWith(`${await site}#farm=`) && link.length < 1000, link);
  // A link to a game outranks the farm that the tab was editing.
  await maker.goto(`${await site}?name=Ann`);
  await waitForState(maker, "playing");
  await maker.close();

  const friend = await newPage(t);
  await friend.goto(link.slice(0, -9));
  await choose(friend);
  assert.equal(await stateOf(friend), "menu");
  await friend.evaluate((link) => (location.href = link), link);
  await waitForState(friend, "playing");
  await waitForFrames(friend, 10);
  await friend.keyboard.press("Escape");
  await choose(friend, "ArrowUp", "Enter"); // Leave
  await choose(friend, "Tab", "Enter"); // Edit
  assert.deepEqual(await farms(friend), [made]);
  assert.equal(await friend.evaluate(() => location.hash), "");
});
