/** VS Code looks every 250 ms whether a page has got the focus. The rest is for its message to arrive. */
const NOTICED_WITHIN = 350;

let focusedAt = -Infinity;
window.addEventListener('focus', () => (focusedAt = performance.now()));

/**
 * For work that moves the focus to an editor. When VS Code notices that a click has focused the page, it makes the
 * page's panel active, even if that click has opened an editor in the meantime.
 */
export function onceFocusIsNoticed(work: () => void): void {
  setTimeout(work, Math.max(0, focusedAt + NOTICED_WITHIN - performance.now()));
}
