// The static site on a plain web host, where the page plays alone.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { DESKTOP, PHONE, fingers, serveFolder, until, waitForState } = require("./browser.js");
const { colours, newPage, waitForFile, waitForText } = require("./fixture.js");
const { WEB_BUILD } = require("./server.js");

const site = serveFolder(`${WEB_BUILD}/site`);

function noteSounds() {
  const create = AudioContext.prototype.createBufferSource;
  AudioContext.prototype.createBufferSource = function () {
    document.body.dataset.sound = this.state;
    return create.call(this);
  };
}

/** As a graphics card does by default. */
function smoothEdges() {
  localStorage["/home/web_user/.config/muster/settings.ini"] = "[window]\nmultisampling = on\n";
  const blit = WebGL2RenderingContext.prototype.blitFramebuffer;
  WebGL2RenderingContext.prototype.blitFramebuffer = new Proxy(blit, {
    apply(target, gl, values) {
      document.body.dataset.edges = "smooth";
      Reflect.apply(target, gl, values);
    },
  });
}

test("Enter starts a game, with sound, and a lost graphics context comes back", async (t) => {
  const page = await newPage(t, DESKTOP, noteSounds, smoothEdges);
  await page.goto(await site);
  await waitForState(page, "menu");
  assert.equal(await page.evaluate(() => isSecureContext), false);
  await page.keyboard.press("Enter");
  await waitForState(page, "playing");
  await page.keyboard.down("w");
  await page.waitForSelector('body[data-sound="running"]', { state: "attached" });
  await page.keyboard.up("w");

  const loser = await page.evaluateHandle(() =>
    document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context"));
  await loser.evaluate((extension) => extension?.loseContext());
  await waitForText(page, "#message", "The graphics were reset");
  await loser.evaluate((extension) => extension?.restoreContext());
  await waitForState(page, "playing");
  const { grass, yellow } = await colours(page);
  assert.ok(grass > 0.3 && yellow > 0.003, `${grass} is grass and ${yellow} is yellow`);
  assert.equal(await page.getAttribute("body", "data-edges"), "smooth");

  await page.keyboard.type("tbaa\n");
  await waitForText(page, "#chat", "Herder: baa");
});

test("a name typed on a phone's own keyboard is kept for the next visit", async (t) => {
  const page = await newPage(t, PHONE);
  await page.goto(await site);
  await waitForState(page, "menu");
  const touch = await fingers(page);
  /** @type {(x: number, y: number) => Promise<void>} */
  const tap = (x, y) => touch({ x, y }).then(() => touch());
  await tap(150, 388); // Settings
  await tap(260, 475); // Your name
  await until("the field has the focus", () =>
    page.evaluate(() => document.activeElement?.id === "text"));
  assert.equal(await page.inputValue("#text"), "Herder");
  await page.fill("#text", "Ζωή");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#editor", { state: "hidden" });
  await waitForFile(page, "settings.ini", "name = Ζωή");

  await page.reload();
  await waitForState(page, "menu");
  await page.keyboard.press("Enter");
  await waitForState(page, "playing");
  await page.keyboard.type("tback\n");
  await waitForText(page, "#chat", "Ζωή: back");
});

test("a browser with no WebGL 2 is told so", async (t) => {
  const page = await newPage(t, DESKTOP, () => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.goto(await site);
  await waitForText(page, "#message", "This browser has no WebGL 2");
  assert.ok(await page.isVisible("#message"));
});

test("a browser that forbids storage still plays", async (t) => {
  const page = await newPage(t, DESKTOP, () => {
    Object.defineProperty(window, "localStorage", { get() { throw new Error("forbidden"); } });
  });
  await page.goto(`${await site}?name=Ann`);
  await waitForState(page, "playing");
});
