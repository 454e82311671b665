// The server's messages, for reading.

/**
 * The server's messages are clauses.
 * @param {unknown} message A text, or an error.
 */
export function sentence(message) {
  const text = message instanceof Error ? message.message : String(message);
  return text.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/[^.]$/, "$&.");
}
