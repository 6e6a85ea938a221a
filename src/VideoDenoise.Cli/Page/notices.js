import { button, div, el, icon } from './dom.js';
import { messageOf } from './server.js';

const MOST = 4;

/** Messages over the picture. Each stays until it is closed. */
export class Notices {
    element = div('notices');

    /** @param {'done' | 'warning' | 'error'} kind @param {string} text @param {...HTMLElement} actions */
    add(kind, text, ...actions) {
        const close = button(icon('close'), 'Dismiss', () => notice.remove(), 'quiet');
        const role = kind === 'error' ? 'alert' : 'status';
        const notice = el('div', { className: `notice ${kind}`, role }, el('p', {}, text), ...actions, close);
        const others = [...this.element.children].filter(other => other.firstChild?.textContent !== text);
        this.element.replaceChildren(...others.slice(1 - MOST), notice);
    }

    /** @param {unknown} error */
    fail(error) {
        this.add('error', messageOf(error));
    }

    clear() {
        this.element.replaceChildren();
    }
}
