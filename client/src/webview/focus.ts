/** In milliseconds. VS Code polls a page's focus every 250, and its message needs time to arrive. */
const NOTICED_WITHIN = 350;

let focusedAt = -Infinity;
window.addEventListener('focus', () => (focusedAt = performance.now()));

/**
 * Delays work that focuses an editor. When VS Code notices that a click has focused the page, it activates the page's
 * panel, and would take the focus back from that editor.
 */
export function onceFocusIsNoticed(work: () => void): void {
  setTimeout(work, Math.max(0, focusedAt + NOTICED_WITHIN - performance.now()));
}
