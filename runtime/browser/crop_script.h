#pragma once

namespace vitrine::browser {

// A function of a selector and a rectangle, of which one is empty. It scales the document so that
// the part fills the window, which keeps text sharp and lets touches find their targets. It follows
// the element as the page changes, with no timer while the page is still.
//
// `cropFault` says why there is nothing to show yet.
inline constexpr const char* crop_script = R"js(
function (selector, [x, y, width, height]) {
  const style = document.documentElement.style;
  const set = (name, value) => style.setProperty(name, value, "important");
  const sizes = new ResizeObserver(() => fit());
  let followed = null;
  let isDue = false;

  function findPart() {
    if (!selector) {
      return { x, y, width, height };
    }
    const element = document.querySelector(selector);
    if (element && element !== followed) {
      followed = element;
      sizes.disconnect();
      sizes.observe(element);
      element.scrollIntoView({ block: "nearest" });
    }
    scrollTo(0, 0);
    return element && element.getBoundingClientRect();
  }

  function fit() {
    isDue = false;
    const before = style.transform;
    set("transform", "translate(0)");
    try {
      const part = findPart();
      if (!part || part.width < 1 || part.height < 1) {
        set("transform", before);
        window.cropFault = "nothing that is visible matches the selector";
        return;
      }
      const scale = Math.min(innerWidth / part.width, innerHeight / part.height);
      const left = (innerWidth - part.width * scale) / 2 - part.x * scale;
      const top = (innerHeight - part.height * scale) / 2 - part.y * scale;
      const [x0, y0, x1, y1] = [part.x, part.y, part.x + part.width, part.y + part.height];
      set("transform", `translate(${left}px, ${top}px) scale(${scale})`);
      set("clip-path", `polygon(${x0}px ${y0}px, ${x1}px ${y0}px, ${x1}px ${y1}px, ${x0}px ${y1}px)`);
      window.cropFault = "";
    } catch (error) {
      window.cropFault = "the selector is not valid CSS";
    }
  }

  set("transform-origin", "0 0");
  set("overflow", "hidden");
  set("min-height", "100%");
  fit();
  addEventListener("load", fit, true);
  if (selector && document.body) {
    new MutationObserver(() => {
      isDue = isDue || setTimeout(fit, 100);
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  }
}
)js";

}  // namespace vitrine::browser
