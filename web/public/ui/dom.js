// Building elements. A string always becomes text, so no name can turn into markup.

/**
 * @typedef {Node | string | false | null | undefined} Child
 * @typedef {string | number | boolean | null | undefined | ((event: never) => unknown)} Value
 * @typedef {Record<string, Value>} Props Attributes, `on…` listeners and `--…` style properties.
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props} [props]
 * @param {...Child} children
 */
export function h(tag, props = {}, ...children) {
  return fill(assign(document.createElement(tag), props), ...children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props} [props]
 * @param {...Child} children
 */
export function svg(tag, props = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(assign(element, props), ...children);
}

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Props} props
 */
export function assign(element, props) {
  for (const [name, value] of Object.entries(props)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice("on".length), /** @type {EventListener} */ (value));
    } else if (name.startsWith("--")) {
      element.style.setProperty(name, String(value));
    } else if (name.startsWith("aria-") || (value !== false && (value ?? null) !== null)) {
      element.setAttribute(name, String(value));
    } else {
      element.removeAttribute(name);
    }
  }
  return element;
}

/**
 * Replaces the children. Keyboard focus passes to the new element of the same `data-key`.
 * @template {Element} E
 * @param {E} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const focused = document.activeElement;
  const key = parent.contains(focused) && focused?.getAttribute("data-key");
  parent.replaceChildren(...children.filter((child) => !!child).map((child) => child || ""));
  const heir = key && parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (heir instanceof HTMLElement || heir instanceof SVGElement)
    heir.focus({ preventScroll: true });
  return parent;
}

/**
 * Calls `onResize` whenever `element` is shown again, or at a new size.
 * @param {Element} element
 * @param {() => void} onResize
 * @returns {{ width: number, height: number }} Kept current, and zero until first shown.
 */
export function measure(element, onResize) {
  const size = { width: 0, height: 0 };
  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === 0) return;
    Object.assign(size, { width: contentRect.width, height: contentRect.height });
    onResize();
  }).observe(element);
  return size;
}

/**
 * Calls `onChange` whenever `element` comes into the window or leaves it.
 * @param {Element} element
 * @param {() => void} [onChange]
 * @returns {{ inSight: boolean }} Kept current.
 */
export function watchSight(element, onChange) {
  const sight = { inSight: false };
  new IntersectionObserver((entries) => {
    sight.inSight = entries[entries.length - 1].isIntersecting;
    onChange?.();
  }).observe(element);
  return sight;
}

/**
 * Where a pointer is within `element`.
 * @param {MouseEvent} event
 * @param {Element} element
 */
export function pointIn(event, element) {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
