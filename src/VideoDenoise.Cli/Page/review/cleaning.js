import { button, div, el, field, icon, section } from '../dom.js';
import { FilterFields } from '../filter-fields.js';
import { baseName } from './files.js';

/** @import { Cleaning, Start } from './types.js' */

const DEFAULT_PRESET = 'balanced';

/** @type {Record<string, string>} */
const PURPOSES = {
    fast: 'The quickest.',
    balanced: 'For most footage.',
    best: 'The cleanest, and the slowest.',
    measure: 'Keeps faint subjects, and more noise.',
};

/** The choice of filters and of calibration. */
export class CleaningControls {
    #changed;
    #calibration = { dark: '', flat: '' };
    #fields;
    #mosaic = el('input', { placeholder: 'such as rggb or 2x2', spellcheck: false, title: 'A mosaic that the file does not declare' });
    #interleave = el('input', { type: 'number', min: '1', max: '64', placeholder: '1', title: 'So many clips take turns' });
    #purpose = el('p', { className: 'dim' });
    #problem = el('p', { className: 'problem', role: 'alert' });

    /**
     * @param {Start} start
     * @param {(heading: string) => Promise<string | null>} chooseClip
     * @param {() => void} changed
     */
    constructor({ presets, filters }, chooseClip, changed) {
        this.#changed = changed;
        this.#fields = new FilterFields({ presets, filters }, () => {
            chain.value = method.value || chain.value || 'auto';
            this.#change();
        });
        const { method, strength, chain, methodField, strengthField, chainField } = this.#fields;
        method.value = `auto:preset=${DEFAULT_PRESET}`;
        strength.oninput = this.#mosaic.onchange = this.#interleave.onchange = () => this.#change();
        chain.onchange = () => {
            method.value = filters.some(({ name }) => name === chain.value) ? chain.value : '';
            this.#change();
        };
        this.element = section('Cleaning', methodField, this.#purpose, strengthField, chainField,
            this.#picker('dark', 'Dark', 'Choose frames shot with the lens capped', chooseClip),
            this.#picker('flat', 'Flat', 'Choose frames of an evenly lit field', chooseClip),
            this.#problem);
        this.layoutFields = div('group', field('Mosaic', this.#mosaic), field('Interleave', this.#interleave));
        this.#update();
    }

    /** The options, and the words that label their result. @returns {{ cleaning: Cleaning, label: string }} */
    get settings() {
        const { preset, otherStrength: strength, chain } = this.#fields;
        const filter = preset ? '' : chain.value.trim() || 'none';
        const [mosaic, interleave] = [this.#mosaic.value.trim(), this.#interleave.value];
        const { dark, flat } = this.#calibration;
        const words = [
            preset || filter, strength && `strength ${strength}`, dark && 'dark', flat && 'flat',
            mosaic && `mosaic ${mosaic}`, interleave && `interleave ${interleave}`,
        ];
        return {
            cleaning: { filter, preset: preset === DEFAULT_PRESET ? '' : preset, strength, dark, flat, mosaic, interleave },
            label: words.filter(Boolean).join(', '),
        };
    }

    /** Says why the settings cannot be used, or with nothing, that they can. @param {string} message */
    setProblem(message) {
        this.#problem.textContent = message;
    }

    /** @param {'dark' | 'flat'} kind @param {string} label @param {string} purpose @param {(heading: string) => Promise<string | null>} chooseClip */
    #picker(kind, label, purpose, chooseClip) {
        const text = el('span', { className: 'name dim' }, 'Choose…');
        /** @param {string} name */
        const set = name => {
            this.#calibration[kind] = name;
            text.textContent = baseName(name) || 'Choose…';
            text.classList.toggle('dim', !name);
            clear.hidden = !name;
            this.#change();
        };
        const clear = Object.assign(button(icon('close'), `Use no ${kind} frames`, () => set(''), 'quiet'), { hidden: true });
        return field(label, button(text, purpose, () => chooseClip(purpose).then(name => name && set(name))), clear);
    }

    #change() {
        this.#update();
        this.#changed();
    }

    #update() {
        this.#purpose.textContent = PURPOSES[this.#fields.preset] ?? this.#fields.method.selectedOptions[0].title;
        this.#fields.layOut();
        this.setProblem('');
    }
}
