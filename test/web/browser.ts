/** One Chromium for a test file. A test fails if its page logs an error, breaks the policy or calls another origin. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

export const CHROMIUM = spawnSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).stdout.trim();

const PATIENCE_MS = 60_000;

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 20 });

export function browser() {
  let running: Browser;
  beforeAll(async () => {
    running = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterAll(() => running?.close());
  /** `refusals` are the statuses that the test provokes, which Chromium logs as errors. */
  return async (address, { refusals = [], ...options } = {}) => {
    const page = await running.newPage(options);
    const faults = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on("console", (message) => {
      if (!refusals.some((status) => message.text().includes(`status of ${status}`))) faults.push(message.text());
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(address).origin) faults.push(request.url());
    });
    await page.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) => console.error(event.violatedDirective)),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    const panel = (name) => page.getByRole("region", { name, exact: true });
    const texts = async (locator) => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
    return {
      page,
      panel,
      hypothesis: page.getByRole("combobox", { name: "Hypothesis" }),
      rows: (name) => eventually(() => texts(panel(name).locator(".rows > li, .content > .lines > li, tbody > tr"))),
      /** Those shown of support, ignorance, plausibility and conflict. */
      degrees: () => eventually(() => texts(page.locator('.degrees[aria-busy="false"] :is(.value, strong)'))),
      /** Checks that the page fits a phone. With IMPLICATE_SCREENSHOTS, saves both widths in that folder. */
      fits: async (name) => {
        const folder = process.env.IMPLICATE_SCREENSHOTS;
        for (const width of [1280, 390]) {
          await page.setViewportSize({ width, height: 800 });
          await eventually(() => page.locator('[aria-busy="true"]').count()).toBe(0);
          if (folder) await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true });
          expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
        }
      },
      set: (within, name, label) =>
        panel(within).getByRole("radiogroup", { name, exact: true }).getByRole("radio", { name: label }).click(),
    };
  };
}
