// As much of a file as is cheap to send on trial.

/** Up to this size a file is tried whole. */
const SMALL_BYTES = 4 << 20;
/** The server judges a table by its first 1,000 rows. */
const HEAD_BYTES = 512 << 10;

/**
 * The file itself if it is small, or else its first lines. Null if it is large and not plain text.
 * @param {File} file
 */
export async function excerptOf(file) {
  if (file.size <= SMALL_BYTES) return file;
  const bytes = await file
    .slice(0, HEAD_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const head = new Uint8Array(bytes);
  const end = Math.max(head.lastIndexOf(10), head.lastIndexOf(13)) + 1;
  if (end === 0 || head.includes(0)) return null;
  return new File([head.subarray(0, end)], file.name, { type: file.type });
}

/**
 * The lines that a file begins with. None if it is not plain text, or cannot be read.
 * @param {File} file
 * @param {number} most
 */
export async function firstLines(file, most) {
  const start = await file
    .slice(0, SMALL_BYTES)
    .text()
    .catch(() => "");
  return !start || start.includes("\0") ? [] : start.trimEnd().split(/\r\n?|\n/, most);
}
