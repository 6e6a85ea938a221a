/** The server's last value for each control. @type {WeakMap<HTMLElement, string>} */
const known = new WeakMap();

/**
 * Shows the server's value when that changes, but never under the user's hands.
 * @param {HTMLInputElement | HTMLSelectElement} control @param {string | number} value
 */
export function follow(control, value) {
    if (known.get(control) !== String(value) && !(control instanceof HTMLInputElement && document.activeElement === control)) {
        known.set(control, control.value = String(value));
    }
}

/** Has the next `follow` show the server's value, as after a change that it may refuse or round. @param {...HTMLElement} controls */
export function forget(...controls) {
    controls.forEach(control => known.delete(control));
}
