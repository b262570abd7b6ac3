// Gives heavy work a frame each. While the solver has every core, two such tasks in one frame would stall the page.

/** A tab in the background has no frames. */
const PATIENCE_MS = 250;

/** @type {(() => void)[]} */
const waiting = [];

function waitForFrame() {
  const take = () => {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    const task = waiting.shift();
    if (waiting.length > 0) waitForFrame();
    task?.();
  };
  const frame = requestAnimationFrame(take);
  const timer = setTimeout(take, PATIENCE_MS);
}

/** @param {() => void} task */
export function inTurn(task) {
  if (waiting.push(task) === 1) waitForFrame();
}

/**
 * Runs once the tasks that this frame asks for have been painted.
 * @param {() => void} task
 */
export const afterTurns = (task) => inTurn(() => inTurn(() => setTimeout(task)));
