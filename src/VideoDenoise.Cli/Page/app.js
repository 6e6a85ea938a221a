import { button, dialog, div, el, setPressed } from './dom.js';
import { Notices } from './notices.js';
import { Stage } from './stage.js';

/**
 * @typedef {object} Key
 * @property {string[]} keys Values of `KeyboardEvent.key`, with letters in lower case.
 * @property {string} [label] How the help writes them.
 * @property {string} help
 * @property {(key: string, event: KeyboardEvent) => unknown} run
 */

/**
 * A source of frames, with its controls. Its module exports `create(app)`, and the server names that with `Routes.AddPanel`.
 * @typedef {object} Panel
 * @property {string} name Its tab's.
 * @property {HTMLElement} title Goes at the top left.
 * @property {HTMLElement} side Goes under the levels.
 * @property {HTMLElement} footer Goes under the picture.
 * @property {Key[]} keys They come before the stage's.
 * @property {(subject?: string) => unknown} activate The stage is now this panel's, and has been reset.
 * @property {() => void} deactivate It must leave the stage alone from now on.
 */

/** The page's frame: one stage, and the panels that take turns at it. */
export class App {
    stage = new Stage();
    notices = new Notices();

    /** @type {Panel[]} */
    #panels = [];
    /** @type {Panel | null} */
    #active = null;
    #tabs = div('segments');
    #title = div('title');
    #side = div('side');
    #footer = el('footer');
    #keyList = el('dl', { className: 'keys' });
    #help = dialog('Keys', this.#keyList);

    /** @param {HTMLElement} body */
    constructor(body) {
        body.append(
            el('header', {}, this.#tabs, this.#title, this.stage.toolbar, button('?', 'Keys (?)', () => this.#showHelp())),
            el('main', {}, this.stage.element, this.notices.element),
            el('aside', {}, this.stage.levels.element, this.#side),
            this.#footer);
        addEventListener('keydown', event => this.#press(event));
        addEventListener('unhandledrejection', event => this.notices.fail(event.reason));

        // A choice that is made gives the keys back to the picture.
        body.addEventListener('change', ({ target }) => target instanceof HTMLSelectElement && !target.closest('dialog') && target.blur());
        body.addEventListener('pointerup', ({ target }) => target instanceof HTMLInputElement && target.type === 'range' && target.blur());
    }

    /** @param {Panel[]} panels */
    start(panels) {
        this.#panels = panels;
        this.#tabs.append(...panels.map(({ name }) => button(name, name, () => this.open(name))));
        this.#tabs.hidden = panels.length < 2;
        this.open(panels[0].name);
    }

    /** Goes to a panel. For `Review`, the subject is a clip's name in the served folder. @param {string} name @param {string} [subject] */
    open(name, subject) {
        const panel = this.#panels.find(each => each.name === name);
        if (!panel || (panel === this.#active && subject === undefined)) {
            return;
        }
        this.#active?.deactivate();
        this.#active = panel;
        [...this.#tabs.querySelectorAll('button')].forEach((tab, i) => setPressed(tab, this.#panels[i] === panel));
        this.#title.replaceChildren(panel.title);
        this.#side.replaceChildren(panel.side);
        this.#footer.replaceChildren(panel.footer);
        this.stage.reset();
        panel.activate(subject);
    }

    /** @returns {Key[]} */
    get #keys() {
        return [...this.#active?.keys ?? [], ...this.stage.keys, { keys: ['?'], help: 'This list', run: () => this.#showHelp() }];
    }

    #showHelp() {
        this.#keyList.replaceChildren(...this.#keys.flatMap(({ keys, label, help }) =>
            [el('dt', {}, label ?? keys.join(' ').toUpperCase()), el('dd', {}, help)]));
        this.#help.showModal();
    }

    /** @param {KeyboardEvent} event */
    #press(event) {
        const { target } = event;
        const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
        if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector('dialog[open]')) {
            return;
        }
        if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) {
            if (key === 'Enter' || key === 'Escape') {
                target.blur();
            }
            return;
        }

        // These press a button that was reached with Tab.
        const pressesButton = target instanceof HTMLElement && target.matches('button, summary') && [' ', 'Enter'].includes(key);
        const binding = pressesButton ? null : this.#keys.find(({ keys }) => keys.includes(key));
        if (binding) {
            event.preventDefault();
            binding.run(key, event);
        }
    }
}
