// Mouse, touch and pen: from their events to moves of the camera, taps and hovers.

// A pointer that travels fewer pixels than this has tapped.
const TAP_SLACK = 6;
const PIXELS_PER_LINE = 30;
// The growth of the zoom's logarithm for each pixel scrolled. A touchpad's pinch comes as a wheel
// with Ctrl, in far smaller steps.
const WHEEL_RATE = 0.002, PINCH_RATE = 0.01, MAX_WHEEL_STEP = 0.7;

/** The middle of the pointers, and their mean distance from it. */
function gripOf(pointers) {
  const points = [...pointers.values()];
  const mean = (measure) => points.reduce((sum, p) => sum + measure(p), 0) / points.length;
  const x = mean((p) => p.x), y = mean((p) => p.y);
  return { x, y, spread: mean((p) => Math.hypot(p.x - x, p.y - y)) };
}

export function listenForGestures(stage, camera, { onMove, onTap, onHover }) {
  const pointers = new Map();
  let travel = 0;

  function pointOf(event) {
    const { left, top } = stage.getBoundingClientRect();
    return {
      x: event.clientX - left,
      y: event.clientY - top,
      isTouch: event.pointerType === "touch",
    };
  }

  stage.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
    travel = pointers.size === 1 ? 0 : Infinity;
  });

  stage.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return onHover(pointOf(event));
    const before = gripOf(pointers);
    pointers.set(event.pointerId, pointOf(event));
    const after = gripOf(pointers);
    travel += Math.hypot(after.x - before.x, after.y - before.y);
    camera.pan(after.x - before.x, after.y - before.y);
    if (before.spread && after.spread) {
      camera.zoomBy(after.spread / before.spread, after.x, after.y);
    }
    onMove();
  });

  stage.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travel < TAP_SLACK) onTap(pointOf(event));
  });
  stage.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  stage.addEventListener("pointerleave", (event) => event.pointerType === "touch" || onHover(null));

  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1);
    const step = Math.min(
      Math.abs(pixels) * (event.ctrlKey ? PINCH_RATE : WHEEL_RATE),
      MAX_WHEEL_STEP,
    );
    const { x, y } = pointOf(event);
    camera.zoomBy(Math.exp(-Math.sign(pixels) * step), x, y);
    onMove();
  }, { passive: false });
}
