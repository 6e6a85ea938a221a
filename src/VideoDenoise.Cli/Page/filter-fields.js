import { el, field, select } from './dom.js';

/** @import { Start } from './review/types.js' */

/** The fields that choose a filter: a preset of auto and its strength, or a chain. */
export class FilterFields {
    strength = el('input', { type: 'range', min: '0', max: '4', step: '0.05', value: '1', title: 'Less keeps grain, more smooths' });
    chain = el('input', { spellcheck: false, title: 'As for --filter, such as rotf,rlsf:sigma=50' });
    #strengthText = el('output');
    strengthField = field('Strength', this.strength, this.#strengthText);
    chainField = field('Chain', this.chain);

    /** @param {Pick<Start, 'presets' | 'filters'>} start @param {() => void} chosen */
    constructor({ presets, filters }, chosen) {
        this.method = select([], chosen);
        this.method.append(
            el('optgroup', { label: 'Automatic' }, ...presets.map(name => el('option', { value: `auto:preset=${name}` }, `Auto, ${name}`))),
            el('optgroup', { label: 'Classic filters' }, ...filters.map(({ name, summary }) => el('option', { value: name, title: summary }, name))),
            el('optgroup', { label: 'Other' }, el('option', { value: 'none' }, 'No filter'), el('option', { value: '' }, 'A chain of your own')));
        this.methodField = field('Filter', this.method);
    }

    /** Empty unless one is chosen. */
    get preset() {
        return this.method.value.split('=')[1] ?? '';
    }

    /** Empty where it is the default, or does not apply. */
    get otherStrength() {
        return this.preset && this.strength.valueAsNumber !== 1 ? this.strength.value : '';
    }

    layOut() {
        this.strengthField.hidden = !this.preset;
        this.chainField.hidden = !!this.preset || this.method.value === 'none';
        this.#strengthText.value = this.strength.valueAsNumber.toFixed(2);
    }
}
