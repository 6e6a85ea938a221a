import { button, div, el, field, section, select } from '../dom.js';
import { follow, forget } from './inputs.js';

/** @import { Key } from '../app.js' */
/** @import { Start } from '../review/types.js' */
/** @import { Run, Send } from './types.js' */

const AUTO = /^auto(?::preset=(\w+))?(?::strength=([\d.]+))?$/;

/** The filter that runs, for the recording too, and the dark frames. */
export class FilterControls {
    #send;
    #method = select([], () => this.#choose());
    #strength = el('input', { type: 'range', min: '0', max: '4', step: '0.05', value: '1', title: 'Less keeps grain, more smooths' });
    #strengthText = el('output');
    #strengthField = field('Strength', this.#strength, this.#strengthText);
    #chain = el('input', { spellcheck: false, title: 'As for --filter, such as rotf,rlsf:sigma=50' });
    #chainField = field('Chain', this.#chain);
    #takeDark = button('Take dark frames', 'Cap the lens first (K)', () => this.#send('dark'));
    #forgetDark = button('Undo', 'Stop subtracting dark frames (U)', () => this.#send('undark'));
    #darkText = el('p', { className: 'dim name' });

    /** @type {Key[]} */
    keys = [{ keys: ['k', 'u'], help: 'Take dark frames; stop subtracting them', run: key => this.#send(key === 'k' ? 'dark' : 'undark') }];

    /** @param {Start} start @param {Send} send */
    constructor({ presets, filters }, send) {
        this.#send = send;
        this.#method.append(
            el('optgroup', { label: 'Automatic' }, ...presets.map(name => el('option', { value: `auto:preset=${name}` }, `Auto, ${name}`))),
            el('optgroup', { label: 'Classic filters' }, ...filters.map(({ name, summary }) => el('option', { value: name, title: summary }, name))),
            el('optgroup', { label: 'Other' }, el('option', { value: 'none' }, 'No filter'), el('option', { value: '' }, 'A chain of your own')));
        this.#strength.oninput = () => this.#layOut();
        this.#strength.onchange = () => this.#choose();
        this.#chain.onchange = () => this.#use(this.#chain.value.trim() || 'none');
        this.element = section('Cleaning', field('Filter', this.#method), this.#strengthField, this.#chainField,
            div('buttons', this.#takeDark, this.#forgetDark), this.#darkText);
    }

    /** @param {Run} run */
    update({ filter, dark, isTakingDark, hasEnded }) {
        const [isAuto, preset = 'balanced', strength = '1'] = AUTO.exec(filter) ?? [];
        const method = isAuto ? `auto:preset=${preset}` : filter;
        follow(this.#method, [...this.#method.options].some(({ value }) => value === method) ? method : '');
        follow(this.#strength, strength);
        follow(this.#chain, filter);
        this.#layOut();
        this.#takeDark.disabled = isTakingDark || hasEnded;
        this.#forgetDark.hidden = !dark;
        this.#darkText.textContent = isTakingDark ? 'Taking dark frames…' : dark ? `Subtracting ${dark}` : 'Cap the lens first.';
    }

    get #isAuto() {
        return this.#method.value.startsWith('auto');
    }

    #layOut() {
        this.#strengthField.hidden = !this.#isAuto;
        this.#chainField.hidden = this.#isAuto || this.#method.value === 'none';
        this.#strengthText.value = this.#strength.valueAsNumber.toFixed(2);
    }

    #choose() {
        this.#layOut();
        const strength = this.#isAuto && this.#strength.valueAsNumber !== 1 ? `:strength=${this.#strength.value}` : '';
        return this.#method.value && this.#use(this.#method.value + strength);
    }

    /** @param {string} chain */
    async #use(chain) {
        await this.#send('filter', { chain });
        forget(this.#method, this.#strength, this.#chain);
    }
}
