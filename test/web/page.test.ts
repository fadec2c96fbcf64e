/** The page, driven in Chromium against a real server. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, describe, expect, test } from "vitest";
import { ONE, ZERO } from "../../src/diagram/bdd.js";
import { extract } from "../../src/diagram/diagram.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { writeLabels } from "../../src/store/label-diagrams.js";
import { range } from "../support/oracle.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { addressOf } from "../support/serving.ts";
import { browser, CHROMIUM, eventually } from "./browser.ts";

const box = sandbox();
const IMAGE = "<img src=x onerror=alert(1)>";
const BOLD = '</script><b>a & "b"=c</b>';
const ODD = `
assume ${JSON.stringify(IMAGE)} 0.25
${JSON.stringify(IMAGE)} -> ${JSON.stringify(BOLD)}
assume start 0.5
start -> p0
${range(40)
  .map((i) => `p${i} -> p${i + 1}`)
  .join("\n")}
`;
const PLANT = `<opsa-mef><define-fault-tree name="Plant">
  <define-gate name="Rare"><and><basic-event name="a"/><basic-event name="b"/></and></define-gate>
  <define-gate name="Common"><or><basic-event name="b"/><basic-event name="c"/></or></define-gate>
  ${["a", "b", "c"].map((name) => `<define-basic-event name="${name}"><float value="0.1"/></define-basic-event>`).join("")}
</define-fault-tree></opsa-mef>`;

const BIKE = `features
  Bike
    mandatory
      Brake
        alternative
          Disc
          Rim
    optional
      Motor
      Light
constraints
  Motor => Disc
`;
const STORE = `features\n  Store\n    optional\n${range(50)
  .map(
    (i) =>
      `      Shelf${i}\n        alternative\n${range(49)
        .map((j) => `          Item${i}_${j}\n`)
        .join("")}`,
  )
  .join("")}`;

/** Gives the file's one label the loosest pair of BDDs, as if there had been no time for better ones. */
function loosened(database) {
  const db = new Database(database);
  const { literal } = db.prepare("DELETE FROM label_diagram RETURNING literal").get();
  const [lower, upper] = [ZERO, ONE].map((f) => extract(new NodeTable(), f));
  writeLabels(db, [{ literal: 2 * (literal - 1), bdds: { order: new Int32Array(0), lower, upper } }]);
  db.close();
  return database;
}

describe.skipIf(CHROMIUM === "")("the page", () => {
  const visit = browser();
  const at = {};
  let cooling = "";

  beforeAll(async () => {
    const example = (file, options = {}) => box.compile(readFileSync(join(ROOT, "data", file)), options, file);
    cooling = await example("cooling.xml");
    const bases = {
      car: example("car.kb"),
      cooling,
      odd: box.compile(ODD),
      rough: example("network.kb", { keep: ["at_t"], maxOrder: 2 }).then(loosened),
      features: box.compile("root\ndisk -> usb\nusb -> !tiny"),
      fire: example("fire.xml", { frequency: { Fire: 0.02 }, total: { Loss: "*Lost" } }),
      unweighed: box.compile("assume a 0.25\nassume b\na -> h\nb & !a -> !h"),
      bike: box.compile(BIKE, {}, "bike.uvl"),
      plant: box.compile(PLANT, {}, "plant.xml"),
    };
    await Promise.all(
      Object.entries(bases).map(async ([name, database]) => {
        at[name] = await addressOf(box, await database);
      }),
    );
  });

  test("the car, from evidence to a diagnosis", async () => {
    const { panel, rows, set } = await visit(at.car);
    await set("Evidence", "key_turned", "true");
    await set("Evidence", "starts", "false");
    await rows("Diagnoses").toEqual(expect.arrayContaining(["0.05 0.3067 not battery_ok", "0.03 0.184 not has_fuel"]));
    await eventually(() => panel("Best next test").getByRole("listitem").first().innerText()).toMatch(
      /^cranks\s+1 bit/,
    );
    await set("Best next test", "cranks", "true");
    await rows("What follows").toEqual(expect.arrayContaining(["power forced", "ignition forced"]));
    await set("Best next test", "spark", "true");
    await rows("Diagnoses").toEqual(["0.03 0.7557 not has_fuel", "0.01 0.2519 not pump_ok"]);
    await set("Evidence", "spark", "unknown");
    await rows("Diagnoses").toHaveLength(4);
  });

  test("a fault tree, from its top to its cut sets, their CSV and a derivation", async () => {
    const { page, panel, rows, degrees } = await visit(at.cooling);
    await rows("Top events").toEqual(["NoCooling No cooling water reaches the vessel 0.003396"]);
    await panel("Top events").getByRole("button").click();
    await degrees().toEqual(["0.003396"]);
    await rows("Cut sets").toContainEqual(expect.stringMatching(/^9e-6 0.26\d% ValveA ValveB Why/));
    await eventually(() => panel("Importance").getByRole("listitem").first().innerText()).toMatch(
      /PumpA PumpB.*0\.7632/s,
    );

    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download CSV").click()]);
    const printed = (await box.command(["query", cooling, "NoCooling", "--faults", "--csv", "--per-set"])).stdout;
    const saved = readFileSync(await download.path(), "utf8")
      .split("\r\n")
      .slice(1, -1);
    expect(saved).toHaveLength(10);
    expect(saved.map((line) => `1,,"NoCooling","supports",${line},`)).toEqual(printed.split("\r\n").slice(1, -1));

    await page.getByRole("button", { name: "Next cut sets" }).click();
    await rows("Cut sets").toEqual(
      [1, 2].map((n) => expect.stringMatching(`^5.746e-6 0.1\\d+% Sensor${n} Sensor3 Why`)),
    );
    await page.getByRole("button", { name: /Sensor2 Sensor3/ }).click();
    await rows("Derivation").toEqual([
      expect.stringMatching(/^cooling.xml:23 .* gives NoStartSignal$/),
      expect.stringMatching(/^cooling.xml:5 .* gives NoCooling$/),
    ]);
    expect(await page.locator(".graph .assumed").allTextContents()).toEqual(["faultSensor2", "faultSensor3"]);
    expect(await page.locator(".graph polyline").count()).toBe(3);
  });

  test("a plant opens on its totals, sequences and event tree, which follow the evidence", async () => {
    const { page, panel, rows, set, degrees, fits } = await visit(at.fire);
    const total = () => eventually(() => page.locator(".totals strong").innerText());
    await total().toBe("0.0004196");
    await rows("Sequences").toEqual([
      expect.stringMatching(/^RoomLost .* Fire › Sprinklers fails › Alarm works 0.01978 0.0003956 94.3%$/),
      expect.stringMatching(/^BuildingLost .* 5.72%$/),
      expect.stringMatching(/^PutOut .* –$/),
    ]);
    await panel("Sequences").getByText("Frequency, log scale").waitFor();
    await panel("Event tree of Fire").getByText("BuildingLost").waitFor();
    await fits("plant");
    await set("Evidence", "Pump", "true");
    await total().toBe("0.02");
    await rows("Sequences").toContainEqual(expect.stringMatching(/^RoomLost .* 0.989 0.01978 98.9%$/));
    await set("Evidence", "Pump", "unknown");
    await panel("Totals").getByRole("button", { name: "Loss" }).click();
    await degrees().toEqual(["0.0004196"]);
    await rows("Cut sets").toEqual([expect.stringMatching(/^0.0004 .*Fire › Pump/), expect.stringMatching(/Power/)]);
  });

  test("the menus choose an event tree, a kind of symbol and a measure", async () => {
    const source = readFileSync(join(ROOT, "data/fire.xml"), "utf8").replace(
      /<define-initiating-event name="Fire" (event-tree="\w+")/,
      '<define-initiating-event name="Arson" $1/>$&',
    );
    const { page, panel, rows } = await visit(await addressOf(box, await box.compile(source, {}, "two.xml")));
    await panel("Event tree of Arson").getByLabel("Initiating event").selectOption({ label: "Fire" });
    await panel("Event tree of Fire").waitFor();
    await page.getByLabel("Kind of symbol").selectOption({ label: "Assumptions" });
    await rows("Evidence").toHaveLength(3);
    await page.getByLabel("Kind of symbol").selectOption({ label: "All" });
    await rows("Evidence").toHaveLength(10);
    const plant = await visit(`${at.plant}/?hypothesis=Rare`);
    await plant.page.getByLabel("Measure").selectOption({ label: "Risk achievement" });
    await plant.rows("Importance").toEqual(["a 10", "b 10"]);
  });

  test("a cut set's derivation has the faults' labels, and folds away what works", async () => {
    const { page, panel, rows, fits } = await visit(`${at.fire}/?hypothesis=RoomLost&support=Pump`);
    await rows("Cut sets").toEqual(["0.02 100% Pump Fails to start Hide"]);
    await eventually(() => page.locator(".graph g").allTextContents()).toEqual([
      "hypothesisRoomLostThe brigade saves the building",
      expect.stringMatching(/^fire.xml:\d+NoWater$/),
      "faultPumpFails to start",
    ]);
    await panel("Derivation").getByText("It also rests on 2 normal assumptions").click();
    await panel("Derivation").getByText("gives not NoAlarm").waitFor();
    await fits("cut-set");
  });

  test("an exact support is not drawn as doubtful for want of a plausibility", async () => {
    const { page, panel, degrees } = await visit(`${at.unweighed}/?hypothesis=h`);
    await degrees().toEqual(["0.25"]);
    await panel("Hypothesis").getByText("The plausibility was not found").waitFor();
    expect(await panel("Hypothesis").locator(".span, .note").count()).toBe(0);
    expect(await page.locator(".degrees dt").innerText()).toBe("Support");
  });

  test("the opening screen offers a question, and on a phone the answer comes first", async () => {
    const { page, panel, degrees, set, rows, fits } = await visit(at.car);
    await page.getByRole("button", { name: "Does power hold?" }).click();
    await degrees().toEqual(["0.9405"]);
    await set("Evidence", "key_turned", "true");
    await set("Evidence", "starts", "false");
    await rows("Diagnoses").toContain("0.05 0.3067 not battery_ok");
    await fits("car");
    const top = async (name) => (await panel(name).boundingBox()).y;
    expect(await top("Hypothesis")).toBeLessThan(await top("Evidence"));
  });

  test("evidence on a gate that the file hides is answered by a search", async () => {
    const { rows, degrees } = await visit(`${at.cooling}/?hypothesis=NoCooling&given=NoPower`, { refusals: [400] });
    await degrees().toEqual(["1", "0.99998"]);
    await rows("Diagnoses").toEqual([expect.stringMatching(/^1.998e-5 1 Diesel GridLoss/)]);
  });

  test("tops are ranked, under the evidence and the changed probabilities", async () => {
    const { page, rows, set } = await visit(at.plant);
    await rows("Top events").toEqual(["Common 0.19", "Rare 0.01"]);
    await page.getByLabel("Probability of a").fill("50%");
    await page.keyboard.press("Enter");
    await rows("Top events").toEqual(["Common 0.19", "Rare 0.05"]);
    await set("Evidence", "b", "true");
    await rows("Top events").toEqual(["Common 1", "Rare 0.5"]);
  });

  test("contradictory evidence shows the lines that clash, until some is withdrawn", async () => {
    const { page, panel, rows, set, degrees } = await visit(`${at.car}/?hypothesis=spark&given=starts`, {
      refusals: [409],
    });
    await set("Evidence", "cranks", "false");
    await rows("Contradiction").toEqual([
      "car.kb:27 starts <-> cranks & fuel_flows & spark",
      "evidence starts",
      "evidence !cranks",
    ]);
    await degrees().toEqual([]);
    await page.getByRole("button", { name: "Remove not cranks" }).click();
    await degrees().toEqual(["1", "0.163"]);
    expect(await panel("Contradiction").count()).toBe(0);
  });

  test("a link holds the whole question, and back and forward work", async () => {
    const first = await visit(`${at.car}/?hypothesis=!starts&given=!headlights&given=bulbs_ok`);
    await first.degrees().toEqual(["1", "0.9417"]);
    await first.page.getByRole("button", { name: "Clear" }).click();
    await first.hypothesis.fill("cranks");
    await first.hypothesis.press("Enter");
    await first.degrees().toEqual(["0", "0.9171", "0.9171"]);
    await first.set("Evidence", "key_turned", "true");
    await first.panel("Supports").getByText("Why?").click();
    await first.panel("Importance").getByLabel("Probability of battery_ok").fill("0.5");
    await first.page.keyboard.press("Enter");
    const changed = ["0.4827"];
    await first.degrees().toEqual(changed);

    const second = await visit(first.page.url(), { viewport: { width: 390, height: 800 }, colorScheme: "dark" });
    await second.degrees().toEqual(changed);
    await second.rows("Derivation").toHaveLength(3);
    expect(await second.hypothesis.inputValue()).toBe("cranks");
    expect(await second.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    await first.page.goBack();
    await first.degrees().toEqual(["0.9171"]);
    await first.page.goForward();
    await first.degrees().toEqual(changed);
  });

  test("the keyboard alone sets evidence and completes a formula, and a mistake is located", async () => {
    const { page, panel, hypothesis, degrees } = await visit(at.car, { refusals: [400] });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.getByRole("searchbox").waitFor();
    await press("Tab", "K", "E", "Y");
    await eventually(() => panel("Evidence").getByRole("radiogroup").count()).toBe(1);
    await press("Tab", "Tab", "ArrowLeft");
    await eventually(() => page.url()).toContain("given=key_turned");
    await hypothesis.pressSequentially("power & sta");
    await eventually(() => page.getByRole("listbox").locator("code").allInnerTexts()).toEqual(["starts", "starter_ok"]);
    await press("ArrowUp", "ArrowDown", "Enter");
    expect(await hypothesis.inputValue()).toBe("power & starts");
    await press("Enter");
    await degrees().toEqual(["0.837"]);
    await hypothesis.pressSequentially(" | sprak");
    await press("Enter");
    expect(await page.getByRole("alert").innerText()).toContain('did you mean "spark"?');
    expect(await page.locator("mark").innerText()).toBe("sprak");
  });

  test("a probability that is refused can be mended where it was typed", async () => {
    const { page, degrees } = await visit(`${at.car}/?hypothesis=power&probability=battery_ok=2`, { refusals: [400] });
    await eventually(() => page.getByRole("alert").allInnerTexts()).toEqual([expect.stringContaining("battery_ok")]);
    await page.getByLabel("Probability of battery_ok").fill("");
    await page.keyboard.press("Enter");
    await degrees().toEqual(["0.9405"]);
  });

  test("a name that holds markup stays text, everywhere and through a link", async () => {
    const { page, panel, hypothesis, rows, degrees, set } = await visit(at.odd);
    await hypothesis.fill("script");
    await page.getByRole("option", { name: /<b>/ }).click();
    await rows("Supports").toEqual([`0.25 "${IMAGE}" Why?`]);
    await page.getByText("Why?").click();
    expect(await page.locator(".graph .assumed").textContent()).toBe(`assumed"${IMAGE}"`);
    await panel("Importance").getByRole("textbox").fill("0.75");
    await page.keyboard.press("Enter");
    await page.reload();
    await degrees().toEqual(["0.75", "0.25", "1"]);
    await set("Evidence", JSON.stringify(BOLD), "false");
    await rows("What follows").toContain("p0 0.5");
    await rows("Diagnoses").toEqual(["1 1 No fault is needed"]);
    expect(await page.title()).toContain(JSON.stringify(BOLD));
    expect(await page.locator("body").locator("img, b, script").count()).toBe(0);
  });

  test("an interval and an incomplete list are shown as such", async () => {
    const { page, panel, degrees } = await visit(at.rough);
    // A search would find the exact answer, so the server is told to take the support from the file.
    await page.route("**/query", (route) =>
      route.continue({ postData: JSON.stringify({ via: "index", ...route.request().postDataJSON() }) }),
    );
    await page.goto(`${at.rough}/?hypothesis=at_t`);
    await degrees().toEqual(["between 0 and 1", "1", "unknown"]);
    expect(await page.locator(".span .interval").count()).toBe(1);
    await panel("Supports").getByText("Incomplete list (at least 2)").waitFor();
  });

  test("with no assumptions, it shows what is forced and why", async () => {
    const { page, panel, rows } = await visit(`${at.features}/?hypothesis=tiny&given=disk`);
    await rows("What follows").toEqual(["usb forced", "not tiny forced", "root always"]);
    await panel("Hypothesis").getByText("It is ruled out.").waitFor();
    expect(await page.locator(".verdict strong, .degrees").allInnerTexts()).toEqual(["Fails"]);
    await page.getByText("Why not?").click();
    await rows("Derivation").toEqual(["base.kb:2 disk -> usb gives usb", "base.kb:3 usb -> !tiny gives not tiny"]);
  });

  test("a feature model shows what is chosen, forced and open, and how many products remain", async () => {
    const { page, panel, rows, set, fits } = await visit(at.bike);
    const says = (selector) => eventually(() => page.locator(selector).innerText());
    await says(".products strong").toBe("6");
    await set("Features", "Motor", "true");
    await says(".products strong").toBe("2");
    await says(".tally").toBe("1 chosen, 4 forced, 1 open.");
    await rows("Features").toEqual(
      [
        "▾ Bike root forced in",
        "▾ Brake mandatory forced in",
        "Disc alternative forced in",
        "Rim alternative forced out",
        "Motor optional",
        "Light optional",
      ].map((row) => `${row} true ? false`),
    );
    await page.getByRole("button", { name: "forced out" }).click();
    await says(".verdict:not(.products) strong").toBe("Holds");
    await panel("Derivation").getByText("gives not Rim").waitFor();
    await fits("features");
    await page.getByRole("button", { name: "2 features under Brake" }).click();
    await rows("Features").toHaveLength(4);
    await page.getByLabel("State of feature").selectOption("open");
    await rows("Features").toEqual(["Light optional, under Bike true ? false"]);
  });

  test("a tree of 2,500 features is folded, paged and searched", async () => {
    const store = await addressOf(box, await box.compile(STORE, { maxHead: 1 }, "store.uvl"));
    const { page, panel, rows, set } = await visit(store);
    await eventually(() => panel("Features").locator(".pager span").innerText()).toBe("1–25 of 51");
    await page.getByLabel("Find a feature").fill("item49_48");
    await rows("Features").toEqual(["Item49_48 alternative, under Shelf49 true ? false"]);
    await set("Features", "Item49_48", "true");
    await eventually(() => page.locator(".tally").innerText()).toBe("1 chosen, 50 forced, 2,450 open.");
    await eventually(() => page.locator(".products").getAttribute("title")).toBe(String(50n ** 49n));
  });

  test("a long derivation says how much of it is drawn", async () => {
    const { page, panel } = await visit(`${at.odd}/?hypothesis=p40&support=start`);
    await panel("Derivation").getByText("11 of 41 lines").waitFor();
    await page.getByText("Draw more").click();
    await page.getByText("Draw more").click();
    await eventually(() => page.locator(".graph .step").count()).toBe(41);
    expect(await panel("Derivation").locator(".pager span").innerText()).toBe("1–12 of 41");
  });
});
