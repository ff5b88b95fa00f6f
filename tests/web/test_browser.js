// What browsers and phones do to a page: storage, history, injected scripts, sound and the screen.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { CHROMIUM_ONLY, DESKTOP, PHONE, newPage, site } = require("./fixture.js");
const {
  colours, openSettings, stateOf, tapCanvas, textOf, until, waitForField,
  waitForFile, waitForFrames, waitForState, waitForText,
} = require("./player.js");

/** @type {(...options: Parameters<typeof newPage>) => ReturnType<typeof newPage>} */
async function playAlone(...options) {
  const page = await newPage(...options);
  await page.goto(`${await site}?name=Ann`);
  await waitForState(page, "playing");
  return page;
}

function fillStorage() {
  for (let size = 1 << 22, count = 0; size >= 1; ) {
    try {
      localStorage.setItem(`filler ${count++}`, "x".repeat(size));
    } catch {
      size >>= 1;
    }
  }
}

test("a farm that full storage refuses is not saved, and the page says so", async (t) => {
  const page = await playAlone(t);
  await page.evaluate(fillStorage);
  await page.keyboard.press("F2");
  const save = () => waitForFrames(page, 3).then(() => page.mouse.click(300, 246, { delay: 100 }));
  await save();
  await waitForText(page, "#notice", "storage is full, so the farm was not saved");
  await page.evaluate(() => localStorage.clear());
  await save();
  await waitForFile(page, "-1.ini", "["); // The first took no number.
});

test("settings that full storage refuses are stored once there is room", async (t) => {
  const page = await playAlone(t);
  await page.evaluate(() => localStorage.clear());
  await page.evaluate(fillStorage);
  await page.keyboard.press("m");
  await waitForText(page, "#notice", "storage is full, so your settings and best times");
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await waitForFile(page, "settings.ini", "mute = ");
});

test("a browser that forbids storage still plays, and says what will be lost", async (t) => {
  const page = await playAlone(t, DESKTOP, () => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, { get() { throw new Error("forbidden"); } });
    }
  });
  await page.keyboard.press("m");
  await waitForText(page, "#notice", "storage is blocked");
  assert.equal(await stateOf(page), "playing");
});

test("a page from the back/forward cache goes on with its game", CHROMIUM_ONLY, async (t) => {
  const page = await playAlone(t, DESKTOP, () => addEventListener("pageshow", (event) =>
    (document.documentElement.dataset.cached = String(event.persisted))));
  await page.goto(`${await site}style.css`);
  await page.goBack();
  await page.waitForSelector('[data-cached="true"]');
  await waitForField(page);
  await page.keyboard.type("tback\n");
  await waitForText(page, "#chat", "Ann: back");
});

test("another script's error does not stop the game, and the game's own does", async (t) => {
  const page = await playAlone(t);
  await page.evaluate(() => new Promise((resolve) => {
    addEventListener("error", () => resolve(true));
    document.head.append(Object.assign(document.createElement("script"), {
      text: "throw new Error('on purpose')",
    }));
  }));
  await page.keyboard.type("tstill here\n");
  await waitForText(page, "#chat", "Ann: still here");
  assert.equal(await stateOf(page), "playing");

  await page.evaluate(() => {
    WebGL2RenderingContext.prototype.viewport = () => {
      throw new Error("in a frame, on purpose");
    };
  });
  await waitForText(page, "#message", "The game stopped");
});

/** Gives the page Safari's audio session, and the test the page's AudioContext. */
function watchSound() {
  navigator.audioSession = { type: "auto" };
  const create = AudioContext.prototype.createGain;
  AudioContext.prototype.createGain = function () {
    Object.assign(window, { sound: this });
    return create.call(this);
  };
}

test("a tap brings sound back after each interruption", CHROMIUM_ONLY, async (t) => {
  const page = await playAlone(t, PHONE, watchSound);
  for (let calls = 0; calls < 4; calls++) {
    await tapCanvas(page, 200, 350);
    await until("there is sound", () => page.evaluate('window.sound?.state === "running"'));
    await page.evaluate("sound.suspend()");
  }
  assert.equal(await page.evaluate(() => navigator.audioSession?.type), "playback");
});

/** As Safari, which is the strictest: only in the handler of a lifted finger. */
function restrictFullScreen() {
  const request = Element.prototype.requestFullscreen;
  Element.prototype.requestFullscreen = function () {
    return window.event?.type === "touchend" ? request.call(this) : Promise.reject(new Error());
  };
}

test("full screen is asked for as the finger lifts", CHROMIUM_ONLY, async (t) => {
  const page = await newPage(t, PHONE, restrictFullScreen);
  await page.goto(await site);
  await openSettings(page);
  await tapCanvas(page, 330, 190); // Full screen
  await until("it is full screen", () => page.evaluate(() => Boolean(document.fullscreenElement)));
  assert.equal(await textOf(page, "#notice"), "");
});

test("a swipe scrolls the settings to their last row", CHROMIUM_ONLY, async (t) => {
  const page = await newPage(t, PHONE);
  await page.goto(await site);
  await openSettings(page);
  const finger = await page.touchscreen.touchStart(100, 500);
  await finger.move(100, 200);
  await finger.end();
  await waitForFrames(page, 5);
  await tapCanvas(page, 100, 561);
  await waitForFile(page, "settings.ini", "ghost = no");
});

test("an iPhone, which has no full screen, is told what it has instead", async (t) => {
  const page = await newPage(t, PHONE, () => {
    Reflect.deleteProperty(Element.prototype, "requestFullscreen");
    Reflect.deleteProperty(Document.prototype, "fullscreenEnabled");
  });
  await page.goto(await site);
  await openSettings(page);
  await tapCanvas(page, 330, 190); // Full screen
  await waitForText(page, "#notice", "Add to Home Screen");
});

test("the picture follows a turn of the screen and a change of its density", async (t) => {
  const page = await playAlone(t, { ...PHONE, width: PHONE.height, height: PHONE.width });
  await waitForField(page);
  await page.setViewport({ ...PHONE, deviceScaleFactor: 1 });
  await until("the canvas fits", () => page.$eval("canvas", (it) => it.height === 700));
  await waitForField(page);
  await page.keyboard.press("v");
  await until("the excavator is seen from above, at the field's west end", async () => {
    const { grass, yellow } = await colours(page, 0.25);
    return grass < 0.05 && yellow > 0.0003;
  });
});
