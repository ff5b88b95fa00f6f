// The page from a real server, beside a native player.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { DESKTOP, PHONE, newPage, newServer } = require("./fixture.js");
const {
  click, colours, fill, tap, until, waitForField, waitForFile, waitForState, waitForText,
} = require("./player.js");
const { startRelay } = require("./server.js");

/**
 * Does something, and waits until the server has moved the player's excavator by 2 m.
 * @param {Awaited<ReturnType<typeof newServer>>} server
 * @param {string} name
 * @param {() => Promise<unknown>} drive
 */
async function expectToDrive(server, name, drive) {
  const player = await server.player(name);
  const from = await server.position(player);
  await drive();
  await until(`${name} has moved`, async () => {
    const to = await server.position(player);
    return Math.hypot(to.x - from.x, to.y - from.y) > 2;
  });
}

test("a link with a name joins, drives by keys, chats, and resumes after a cut", async (t) => {
  const page = await newPage(t);
  const server = await newServer(t);
  const relay = await startRelay(server.port);
  t.after(relay.cut);
  await server.addNativePlayer();
  await page.goto(`${relay.url}?name=Ann`);
  await waitForState(page, "playing");
  await waitForField(page);
  const before = await server.player("Ann");
  assert.equal(before.transport, "ws");
  await expectToDrive(server, "Ann", () => page.keyboard.down("w"));
  await page.keyboard.up("w");

  await page.keyboard.type("t<b>hello</b>\n");
  await waitForText(page, "#chat", "Nat: heard <b>hello</b>");

  relay.cut();
  const after = await until("Ann is back", async () => {
    const now = await server.player("Ann");
    return now.address !== before.address ? now : null;
  });
  assert.deepEqual([after.id, after.excavator], [before.id, before.excavator]);
  await page.keyboard.type("tagain\n");
  await waitForText(page, "#chat", "Nat: heard again");
});

test("a phone gives a password, and drives, zooms and chats by touch", async (t) => {
  const page = await newPage(t, PHONE);
  const server = await newServer(t, "--password=bélier", "--name=<i>Hill</i>");
  await page.goto(server.url);
  await waitForText(page, "#server", "<i>Hill</i>");
  await fill(page, "#name", "Борис");
  await fill(page, "#password", "mouton");
  await tap(page, '[value="join"]');
  await waitForText(page, "#message", "the password is wrong");
  await fill(page, "#password", "bélier");
  await tap(page, '[value="join"]');
  await waitForState(page, "playing");
  await server.addNativePlayer("bélier"); // second, as the first excavator is the yellow one

  await waitForField(page);
  const { yellow } = await colours(page);
  const left = await page.touchscreen.touchStart(180, 350);
  const right = await page.touchscreen.touchStart(210, 350);
  await left.move(60, 350);
  await right.move(330, 350);
  await left.end();
  await right.end();
  await until("the excavator is nearer", async () => (await colours(page)).yellow > 3 * yellow);

  const thumb = await page.touchscreen.touchStart(80, 620);
  await expectToDrive(server, "Борис", () => thumb.move(80, 540));
  await thumb.end();

  await page.touchscreen.tap(85, 92); // Chat
  await fill(page, "#text", "привет");
  await tap(page, "#editor button");
  await waitForText(page, "#chat", "Nat: heard привет");
  await page.touchscreen.tap(36, 92); // Menu
  await waitForState(page, "menu");
});

function plugInPad() {
  const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
  const axes = [0, 0, 0, 0];
  const pad = { id: "pad", index: 0, connected: true, mapping: "standard", axes, buttons };
  Object.assign(navigator, { getGamepads: () => [pad] });
}

/** As a browser treats a tab in the background, at its strictest: no frames, and no timers. */
function hideTab() {
  Object.defineProperty(document, "hidden", { value: true });
  window.requestAnimationFrame = () => 0;
  for (let id = Number(setTimeout(() => {})); id > 0; id--) {
    clearInterval(id);
  }
}

test("a pad drives, and a hidden tab keeps its seat", async (t) => {
  const page = await newPage(t, DESKTOP, plugInPad);
  const server = await newServer(t);
  await page.goto(`${server.url}?name=Ann`);
  await waitForState(page, "playing");
  await expectToDrive(server, "Ann", () =>
    page.evaluate(() => Object.assign(navigator.getGamepads()[0]?.buttons[7] ?? {}, { value: 1 })));

  await page.evaluate(hideTab);
  const before = await server.player("Ann");
  const serverTimeout = 6;
  await until("the server's timeout has passed", async () => {
    const [now] = await server.players();
    assert.deepEqual([now.state, now.address], ["driving", before.address]);
    return now.connected_seconds > before.connected_seconds + serverTimeout + 1;
  });
});

test("a full server, a kick and a shutdown each say why on the form", async (t) => {
  const page = await newPage(t);
  const server = await newServer(t, "--max-players=1");
  const native = await server.addNativePlayer();
  await page.goto(server.url);
  await waitForState(page, "form");
  await page.keyboard.type("Ann\n");
  await waitForText(page, "#message", "the server is full");

  await server.admin("kick", String(native.id));
  await click(page, '[value="watch"]');
  await server.admin("kick", String((await server.player("Ann", "watching")).id));
  await waitForText(page, "#message", "kicked by an admin");

  await click(page, '[value="join"]');
  await waitForState(page, "playing");
  await server.stop();
  await waitForText(page, "#message", "the server shut down");
});

test("a best time is kept in the browser", async (t) => {
  const page = await newPage(t);
  const near = ["flock ewes.position=35 4", "flock ewes.radius=1", "excavator first.position=24 4"];
  const sets = near.map((it) => `--set=${it}`);
  const server = await newServer(t, "--sheep=1", "--start=admin", ...sets);
  await page.goto(`${server.url}?name=Ann`);
  await waitForState(page, "playing");
  await page.keyboard.down("w");
  await server.admin("start");
  await waitForFile(page, "best-times.ini", "Ann");
});
