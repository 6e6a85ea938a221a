import { button, div, el, section } from '../dom.js';
import { FilterFields } from '../filter-fields.js';
import { follow, forget } from './inputs.js';

/** @import { Key } from '../app.js' */
/** @import { Start } from '../review/types.js' */
/** @import { Run, Send } from './types.js' */

const AUTO = /^auto(?::preset=(\w+))?(?::strength=([\d.]+))?$/;

/** The filter that runs, for the recording too, and the dark frames. */
export class FilterControls {
    #send;
    #fields;
    #takeDark = button('Take dark frames', 'Cap the lens first (K)', () => this.#send('dark'));
    #forgetDark = button('Undo', 'Stop subtracting dark frames (U)', () => this.#send('undark'));
    #darkText = el('p', { className: 'dim name' });

    /** @type {Key[]} */
    keys = [{ keys: ['k', 'u'], help: 'Take dark frames; stop subtracting them', run: key => this.#send(key === 'k' ? 'dark' : 'undark') }];

    /** @param {Start} start @param {Send} send */
    constructor(start, send) {
        this.#send = send;
        this.#fields = new FilterFields(start, () => this.#choose());
        const { strength, chain, methodField, strengthField, chainField } = this.#fields;
        strength.oninput = () => this.#fields.layOut();
        strength.onchange = () => this.#choose();
        chain.onchange = () => this.#use(chain.value.trim() || 'none');
        this.element = section('Cleaning', methodField, strengthField, chainField,
            div('buttons', this.#takeDark, this.#forgetDark), this.#darkText);
    }

    /** @param {Run} run */
    update({ filter, dark, isTakingDark, hasEnded }) {
        const [isAuto, preset = 'balanced', strength = '1'] = AUTO.exec(filter) ?? [];
        const method = isAuto ? `auto:preset=${preset}` : filter;
        follow(this.#fields.method, [...this.#fields.method.options].some(({ value }) => value === method) ? method : '');
        follow(this.#fields.strength, strength);
        follow(this.#fields.chain, filter);
        this.#fields.layOut();
        this.#takeDark.disabled = isTakingDark || hasEnded;
        this.#forgetDark.hidden = !dark;
        this.#darkText.textContent = isTakingDark ? 'Taking dark frames…' : dark ? `Subtracting ${dark}` : 'Cap the lens first.';
    }

    #choose() {
        const { method, otherStrength } = this.#fields;
        this.#fields.layOut();
        return method.value && this.#use(method.value + (otherStrength && `:strength=${otherStrength}`));
    }

    /** @param {string} chain */
    async #use(chain) {
        await this.#send('filter', { chain });
        forget(this.#fields.method, this.#fields.strength, this.#fields.chain);
    }
}
