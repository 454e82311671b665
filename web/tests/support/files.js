// Handing files to the page, and seeing where the focus is afterwards.

/**
 * @import { Page } from "playwright-core"
 * @typedef {Record<string, string | Buffer>} Files By name.
 */

/** @type {(page: Page, files: Record<string, string>) => Promise<void>} */
export const dropFiles = (page, files) =>
  page.evaluate((all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of all) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, Object.entries(files));

/** @type {(page: Page, label: string, files: Files) => Promise<void>} By a button that asks for them. */
export async function giveFiles(page, label, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: label, exact: true }).click(),
  ]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(content),
    })),
  );
}

/** @type {(page: Page) => Promise<string>} The name of a control, or else the tag of a box. */
export const focused = (page) =>
  page.evaluate(() => {
    const { ariaLabel, localName, textContent, name } = document.activeElement;
    return (
      ariaLabel ??
      (["a", "button", "summary"].includes(localName) ? textContent : name || localName)
    );
  });
