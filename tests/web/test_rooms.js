// Rooms in the page: opened, passed on by their link, and played, with a desktop window too.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { CHROMIUM_ONLY, DESKTOP, PHONE, newPage, newServer } = require("./fixture.js");
const {
  click, fill, placeOf, tap, tapCanvas, textOf, until, waitForFrames, waitForState, waitForText,
} = require("./player.js");
const { hasNginx, startNginx, startWindow } = require("./server.js");

/** @typedef {import("puppeteer-core").Page} Page */

/** Empty during a navigation. @type {(page: Page) => Promise<string>} */
const linkOf = (page) => page.evaluate(() => location.href).catch(() => "");

/** Waits for the lobby, and returns the code in the address bar. @param {Page} page */
async function waitForLobby(page) {
  await page.bringToFront(); // Firefox draws only that one.
  const code = await until("the address has a code", async () =>
    (await linkOf(page)).match(/room=(\w{7})\b/)?.[1]);
  await until("the lobby is open", () => page.evaluate(() => "lobby" in document.body.dataset));
  await waitForFrames(page, 12);
  return code;
}

/** What Ctrl+V gives. @param {Page} page */
async function paste(page) {
  await page.evaluate(() => addEventListener("paste", (event) =>
    (document.body.dataset.pasted = event.clipboardData?.getData("text")), { capture: true }));
  await page.keyboard.down("Control");
  await page.keyboard.press("v");
  await page.keyboard.up("Control");
  return until("something is pasted", () => page.evaluate(() => document.body.dataset.pasted));
}

/** @type {(page: Page, what: string, condition: () => unknown) => Promise<unknown>} */
const pressEnterUntil = (page, what, condition) => until(what, async () => {
  await page.bringToFront();
  await waitForFrames(page, 12); // A page that opens by itself waits for a pause.
  return (await condition()) || page.keyboard.press("Enter");
});

test("behind nginx, a room is opened, joined by its copied link, and played", { skip: !hasNginx },
  async (t) => {
    const [ann, bob] = [await newPage(t), await newPage(t)];
    const server = await newServer(t, "--max-rooms=4", "--trusted-proxy=127.0.0.1");
    const nginx = await startNginx(server.port);
    t.after(nginx.stop);
    const rooms = async () => (await server.admin("rooms")).rooms;
    await ann.bringToFront();
    await ann.goto(nginx.url);
    await fill(ann, "#name", "Ann");
    const button = await placeOf(ann, "#new");
    await ann.mouse.click(button.x, button.y, { count: 2, delay: 30 });
    const code = await waitForLobby(ann);
    assert.equal(await ann.evaluate(() => navigator.clipboard), undefined);
    await ann.mouse.click(272, 78); // Copy
    const link = await paste(ann);
    assert.equal(link, `${nginx.url}?room=${code}`);

    await bob.bringToFront();
    await bob.goto(link);
    await waitForText(bob, "#server", `room ${code}`);
    assert.equal(await textOf(bob, "#new"), "");
    await fill(bob, "#name", "Bob\n");
    await waitForLobby(bob);
    await ann.reload();
    assert.equal(await waitForLobby(ann), code);
    const [room, ...others] = await rooms();
    assert.deepEqual([room.owner, room.players, others], ["Ann", 2, []]);

    // The sheep flee from the bots at any distance, and make straight for the house.
    await server.admin("--room", code, "scenario", "lesson");
    await until("it has loaded", async () => (await rooms())[0].scenario === "lesson");
    await server.admin("--room", code, "bots", "2");
    for (const rule of ["fear.radius=300", "goal.radius=200", "goal.weight=30", "motion.speed=20",
                        "motion.max_acceleration=100"]) {
      await server.admin("--room", code, "set", rule);
    }
    await pressEnterUntil(ann, "it has started", async () =>
      (await rooms())[0].state !== "waiting");
    await until("the round is won", () => /ended after .* (\d+) of \1 sheep/.test(server.log()));
    await bob.bringToFront();
    await waitForState(bob, "menu");
    await pressEnterUntil(ann, "Next has changed the farm", async () =>
      (await rooms())[0].scenario !== "lesson");
    await waitForLobby(bob);
  });

test("a phone's link opens one room, which a desktop window joins and inherits", CHROMIUM_ONLY,
  async (t) => {
    const page = await newPage(t, PHONE);
    const server = await newServer(t, "--max-rooms=4");
    await page.goto(`${server.url}?room=new&name=Ann`);
    const code = await waitForLobby(page);
    await tapCanvas(page, 319, 107); // Copy
    assert.equal(await paste(page), await linkOf(page));
    const link = `http://127.0.0.1:${server.port}/?room=${code}`;
    t.after(await startWindow(`--connect=${link}`, "--name=Di"));
    await waitForText(page, "#chat", "Di joined");

    await page.goto(`${server.url}style.css`);
    await page.evaluate(() => history.back());
    await waitForLobby(page);
    await tapCanvas(page, 310, 655); // Leave
    await until("Di is the owner", async () =>
      (await server.admin("rooms")).rooms[0].owner === "Di");
    assert.equal(await linkOf(page), server.url);
  });

test("a closed room offers a new one, and a full room offers Watch", CHROMIUM_ONLY, async (t) => {
  const [ann, bob] = [await newPage(t, PHONE), await newPage(t, DESKTOP)];
  const server = await newServer(t, "--max-rooms=4", "--room-players=1");
  await ann.goto(`${server.url}?room=K7M&name=Ann`);
  await waitForText(ann, "#message", "is not a room's code");
  await ann.goto(`${server.url}?room=K7M3XW9&name=Ann`);
  await waitForText(ann, "#heading", "That room is not open");
  await tap(ann, "#new");
  const code = await waitForLobby(ann);

  await bob.goto(`${server.url}?room=${code.toLowerCase()}&name=Bob`);
  await waitForText(bob, "#heading", "The room is full");
  await click(bob, '[value="watch"]');
  await waitForLobby(bob);
  await server.admin("--room", code, "kick", "Bob");
  await waitForText(bob, "#heading", "You were kicked");
  await bob.goto(`${server.url}?room=${code}&name=Rob`);
  await waitForText(bob, "#message", "kicked from this room");
});
