// The static site on a plain web host, where the page plays alone.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { DESKTOP, KIND, PHONE, newPage, site, smoothEdges } = require("./fixture.js");
const {
  fill, openSettings, say, tapCanvas, textOf, until, waitForField, waitForFile, waitForFocus,
  waitForState, waitForText,
} = require("./player.js");

function noteSounds() {
  const create = AudioContext.prototype.createBufferSource;
  AudioContext.prototype.createBufferSource = function () {
    document.body.dataset.sound = this.state;
    return create.call(this);
  };
}

function noteMultisampling() {
  const blit = WebGL2RenderingContext.prototype.blitFramebuffer;
  WebGL2RenderingContext.prototype.blitFramebuffer = function () {
    document.body.dataset.edges = "smooth";
    Reflect.apply(blit, this, arguments);
  };
}

/** Whether the browser hands its driver shaders for OpenGL ES. */
function isOnGles() {
  const gl = /** @type {WebGL2RenderingContext} */ (
    document.querySelector("canvas")?.getContext("webgl2"));
  const shader = /** @type {WebGLShader} */ (gl.createShader(gl.VERTEX_SHADER));
  gl.shaderSource(shader, "#version 300 es\nvoid main() {}");
  gl.compileShader(shader);
  const source = gl.getExtension("WEBGL_debug_shaders")?.getTranslatedShaderSource(shader);
  return /#version \d+ es/.test(source ?? "");
}

test("Enter starts a game, with sound, and a lost graphics context comes back", async (t) => {
  const page = await newPage(t, DESKTOP, noteSounds, smoothEdges, noteMultisampling);
  await page.goto(await site);
  await waitForState(page, "menu");
  assert.equal(await page.evaluate(() => isSecureContext), false);
  await page.keyboard.press("Enter");
  await waitForState(page, "playing");
  await waitForField(page);
  assert.equal(await page.evaluate(() => document.body.dataset.edges), "smooth");
  assert.ok(KIND !== "firefox_gles" || (await page.evaluate(isOnGles)));
  await page.keyboard.down("w");
  // With no sound card, Firefox's context never runs.
  await page.waitForSelector(`body[data-sound${KIND === "chromium" ? '="running"' : ""}]`);
  await waitForFile(page, "settings.ini", "learnt = drive");
  await page.keyboard.up("w");

  const loser = await page.evaluateHandle(() => /** @type {WEBGL_lose_context} */ (
    document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context")));
  await loser.evaluate((extension) => extension.loseContext());
  await waitForText(page, "#message", "The graphics were reset");
  await loser.evaluate((extension) => extension.restoreContext());
  await waitForState(page, "playing");
  await waitForField(page);

  await say(page, "baa");
  await waitForText(page, "#chat", ": baa");
});

test("a name typed on a phone's own keyboard is kept for the next visit", async (t) => {
  const page = await newPage(t, PHONE);
  await page.goto(await site);
  await openSettings(page);
  await tapCanvas(page, 260, 394); // Your name
  await waitForFocus(page, "text");
  // On OpenGL ES the fixture has stored a setting, so the player is not a new one.
  assert.match(await textOf(page, "#text"), KIND === "firefox_gles" ? /^Herder$/ : /^\w+ \w+$/);
  await fill(page, "#text", "Ζωή\n");
  await until("the field has closed", async () => !(await textOf(page, "#editor")));
  await waitForFile(page, "settings.ini", "name = Ζωή");

  await page.reload();
  await waitForState(page, "menu");
  await page.keyboard.press("Enter");
  await waitForState(page, "playing");
  await say(page, "back");
  await waitForText(page, "#chat", "Ζωή: back");
});

test("a browser with no WebGL 2 is told so", async (t) => {
  const page = await newPage(t, DESKTOP, () => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.goto(await site);
  await waitForText(page, "#message", "This browser has no WebGL 2");
});
