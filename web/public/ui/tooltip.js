import { fill, h } from "./dom.js";

const GAP = 14;

/** A note that follows the pointer. Its element goes beside the chart that it explains. */
export function tooltip() {
  const element = h("div", { class: "tooltip", hidden: true });
  /**
   * @param {MouseEvent} event
   * @param {string} title
   * @param {...string} lines
   */
  function show({ clientX, clientY }, title, ...lines) {
    fill(element, h("strong", {}, title), ...lines.map((line) => h("div", {}, line)));
    element.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = element;
    const x = Math.min(clientX + GAP, document.documentElement.clientWidth - width - GAP);
    const y = clientY + GAP + height < innerHeight ? clientY + GAP : clientY - GAP - height;
    element.style.translate = `${x}px ${y}px`;
  }
  const hide = () => void (element.hidden = true);
  return { element, show, hide };
}
