// Typing and drawing text that is not ASCII.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { CHROMIUM_ONLY, DESKTOP, newPage, site } = require("./fixture.js");
const {
  screenshot, textOf, until, waitForFrames, waitForState, waitForText,
} = require("./player.js");

/** @param {import("node:test").TestContext} t */
async function openChat(t) {
  const page = await newPage(t, { ...DESKTOP, deviceScaleFactor: 1 });
  await page.goto(`${await site}?name=Ann`);
  await waitForState(page, "playing");
  await page.keyboard.press("t");
  await waitForFrames(page, 3);
  return page;
}

test("the browser draws the characters that the page's fonts lack", async (t) => {
  const page = await openChat(t);
  /** The pixels of text in the line that is being typed. */
  const ink = async () => (await screenshot(page)).evaluate(({ data, width }) => {
    let count = 0;
    for (let i = 4 * 318 * width; i < 4 * 344 * width; i += 4) {
      count += Number((i / 4) % width < 290 && Math.min(data[i], data[i + 1], data[i + 2]) > 140);
    }
    return count;
  });
  // As boxes, a character of one stroke and one of 29 would be alike.
  await page.keyboard.type("一".repeat(16));
  await waitForFrames(page, 20);
  const sparse = await ink();
  for (let i = 0; i < 16; i++) {
    await page.keyboard.press("Backspace");
  }
  await page.keyboard.type("鬱".repeat(16));
  await until(`there is far more ink than ${sparse}`, async () => (await ink()) > 2 * sparse);
});

test("a dead key and an input method type in the chat", CHROMIUM_ONLY, async (t) => {
  const page = await openChat(t);
  const session = await page.createCDPSession();
  /** @type {(key: string, code: string, text: string) => Promise<void>} */
  const compose = async (key, code, text) => {
    await session.send("Input.dispatchKeyEvent",
                       { type: "rawKeyDown", key, code, windowsVirtualKeyCode: 229 });
    await session.send("Input.imeSetComposition",
                       { text, selectionStart: text.length, selectionEnd: text.length });
    await session.send("Input.dispatchKeyEvent", { type: "keyUp", key, code });
  };
  await page.keyboard.type("caf");
  await compose("Dead", "Equal", "´");
  await compose("e", "KeyE", "é");
  await session.send("Input.insertText", { text: "é" });
  await page.mouse.click(500, 200);
  await page.keyboard.type(" ");
  await compose("Process", "KeyH", "ひつじん");
  await compose("Backspace", "Backspace", "ひつじ");
  await compose("Enter", "Enter", "羊");
  await session.send("Input.insertText", { text: "羊" });
  await page.keyboard.type("!\n");
  await waitForText(page, "#chat", "Ann: café 羊!");
});

test("a paste arrives once, whole, on plain HTTP", CHROMIUM_ONLY, async (t) => {
  const page = await openChat(t);
  await page.evaluate(() => addEventListener("copy", (event) => {
    event.clipboardData?.setData("text/plain", ` one\r\ntwo ${"baa ".repeat(75)}end\n`);
    event.preventDefault();
  }));
  await page.keyboard.down("Control");
  await page.keyboard.press("c", { commands: ["Copy"] });
  await page.keyboard.press("v", { commands: ["Paste"] });
  await page.keyboard.up("Control");
  await page.keyboard.type(".\n");
  await waitForText(page, "#chat", "baa end.");
  await waitForText(page, "#chat", "Ann: one two baa");
  assert.equal((await textOf(page, "#chat")).split("one").length, 2);
  assert.equal(await page.evaluate(() => navigator.clipboard), undefined);
});
