import { div, el, field } from '../dom.js';

/** @typedef {Pick<import('./types.js').ClipName, 'axes' | 'dataset' | 'raw'>} Reading */

/** The options for a file that does not say all that is needed to read it. */
export class ReadingControls {
    #axes = el('input', { placeholder: 'such as TCYX', spellcheck: false, title: 'What an array’s axes are, slowest first' });
    #dataset = el('input', { placeholder: 'such as /data', spellcheck: false, title: 'Where an HDF5 file holds the frames' });
    #raw = el('input', { placeholder: 'such as 640x480:uint16', spellcheck: false, title: 'The size and type of frames without a header' });
    element = div('group', field('Axes', this.#axes), field('Dataset', this.#dataset), field('Raw', this.#raw));

    /** @param {(reading: Reading) => unknown} changed */
    constructor(changed) {
        this.element.onchange = () =>
            changed({ axes: this.#axes.value.trim(), dataset: this.#dataset.value.trim(), raw: this.#raw.value.trim() });
    }

    /** @param {Reading} reading */
    set({ axes, dataset, raw }) {
        [this.#axes.value, this.#dataset.value, this.#raw.value] = [axes, dataset, raw];
    }

    /** Brings the fields into view where a message asks for one of their options. @param {string} message */
    offerFor(message) {
        if (/--(axes|dataset|raw|mosaic|interleave)\b/.test(message)) {
            this.element.closest('details')?.setAttribute('open', '');
            this.element.scrollIntoView({ block: 'center' });
        }
    }
}
