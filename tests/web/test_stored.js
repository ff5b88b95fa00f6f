// What the second release's page left in localStorage. It must open, whole, in every later one.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { DESKTOP, newPage, site } = require("./fixture.js");
const { say, until, waitForFile, waitForState, waitForText } = require("./player.js");

/** @type {Record<string, string>} */
const STORED =
  JSON.parse(require("node:fs").readFileSync("../formats/0.2.0/page-storage.json", "utf8"));
const SETTINGS = "/home/web_user/.config/muster/settings.ini";
const DATA = "/home/web_user/.local/share/muster";

/**
 * Plays that scenario, with everything else as it was stored.
 * @param {import("node:test").TestContext} t
 * @param {string} scenario
 */
async function play(t, scenario) {
  const settings = STORED[SETTINGS].replace("scenario = paddock", `scenario = ${scenario}`);
  const page = await newPage(t, DESKTOP);
  await page.evaluateOnNewDocument((files) => {
    if (location.protocol === "http:") {
      Object.assign(localStorage, files);
    }
  }, { ...STORED, [SETTINGS]: settings });
  await page.goto(await site);
  await waitForState(page, "menu");
  await page.keyboard.press("Enter");
  await waitForState(page, "playing");
  return { page, settings };
}

test("a stored name, settings and Lab save are used and kept", async (t) => {
  const { page, settings } = await play(t, `${DATA}/scenarios/paddock-1.ini`);
  await say(page, "baa");
  await waitForText(page, "#chat", "Ζωή: baa");
  await page.keyboard.press("m");
  await waitForFile(page, "settings.ini", "mute = no");

  const now = Object.fromEntries(await page.evaluate(() => Object.entries(localStorage)));
  const lines = now[SETTINGS].split("\n");
  const lost =
    settings.split("\n").filter((line) => !line.startsWith(";") && !lines.includes(line));
  assert.deepEqual(lost, ["mute = yes"]);
  for (const path of Object.keys(STORED).filter((path) => path !== SETTINGS)) {
    assert.equal(now[path], STORED[path]);
  }
});

test("a new best time on a stored scenario goes beside the stored one, with a ghost", async (t) => {
  const { page } = await play(t, `${DATA}/scenarios/own.ini`);
  const path = `${DATA}/best-times.ini`;
  const times = await until("there are two times", async () => {
    const text = await page.evaluate((path) => localStorage[path], path);
    return text.split("changes = checksum 605de4d3").length > 2 && text;
  });
  assert.ok(times.includes(STORED[path].slice(STORED[path].indexOf("[time]"))), times);
  await waitForFile(page, "ghosts.txt", "1\town\tchecksum 605de4d3\t");
});
